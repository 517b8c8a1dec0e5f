// A global setup file for Vitest. Vitest lets Node load dependencies, so the workers of each project need Node's hooks.
import { fileURLToPath } from 'node:url';

/** The members of Vitest's `TestProject` that this file uses. */
interface Project {
  readonly config: { setupFiles: string[]; pool: string; browser?: { enabled?: boolean } };
  readonly vite?: { config: { plugins: readonly { name: string }[] } };
  readonly vitest?: { projects: readonly Project[] };
  isRootProject?(): boolean;
}

const REGISTER = fileURLToPath(new URL('register.cjs', import.meta.url));

const warn = (where: string): void => process.emitWarning(`cbor-reader cannot reach the Cardano SDK in ${where}.`);

/**
 * Adds `cbor-reader/register` to a project's setup files, or warns if the project runs where Node's hooks do not apply
 * and no plug-in does.
 */
function addHooks({ config, vite }: Project): void {
  if (config.browser?.enabled) {
    const hasPlugin = vite?.config.plugins.some(({ name }) => name === 'cbor-reader') ?? true;
    if (!hasPlugin) warn("a browser project of Vitest from the root; add vitePlugin() to that project's plugins");
  } else if (config.pool.startsWith('vm')) {
    warn(`Vitest's pool ${config.pool}; use forks or threads`);
  } else if (!config.setupFiles.includes(REGISTER)) {
    // It goes before the user's setup files, which may import the SDK.
    config.setupFiles = [REGISTER, ...config.setupFiles];
  }
}

export function setup(project: Project): void {
  for (const each of project.isRootProject?.() ? project.vitest!.projects : [project]) addHooks(each);
}
