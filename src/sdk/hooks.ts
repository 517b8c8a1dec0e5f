import { fileURLToPath, pathToFileURL } from 'node:url';
import { redirect } from './redirect';

/**
 * Node's `resolve` hook, which redirects the SDK's imports. It works with both `module.register` and
 * `module.registerHooks`.
 */
export function resolve<Context extends { parentURL?: string }, Resolved>(
  specifier: string,
  context: Context,
  nextResolve: (specifier: string, context: Context) => Resolved,
): Resolved | { url: string; shortCircuit: true } {
  const importer = context.parentURL?.startsWith('file:') ? fileURLToPath(context.parentURL) : undefined;
  const file = redirect(specifier, importer);
  return file ? { url: pathToFileURL(file).href, shortCircuit: true } : nextResolve(specifier, context);
}
