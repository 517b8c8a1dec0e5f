// Vitest's global set-up. Vitest leaves dependencies to Node, so the workers of each project need Node's hooks.
import { fileURLToPath } from 'node:url';

/** What is used of Vitest's `TestProject`. */
interface Project {
  readonly config: { setupFiles: string[]; pool: string; browser?: { enabled?: boolean } };
  readonly vite?: { config: { plugins: readonly { name: string }[] } };
  readonly vitest?: { projects: readonly Project[] };
  isRootProject?(): boolean;
}

const REGISTER = fileURLToPath(new URL('register.cjs', import.meta.url));

const warn = (where: string): void => process.emitWarning(`cbor-reader cannot reach the Cardano SDK in ${where}.`);

function reach({ config, vite }: Project): void {
  if (config.browser?.enabled) {
    const hasPlugin = vite?.config.plugins.some(({ name }) => name === 'cbor-reader') ?? true;
    if (!hasPlugin) warn("a browser project of Vitest from the root; add vitePlugin() to that project's plugins");
  } else if (config.pool.startsWith('vm')) {
    warn(`Vitest's pool ${config.pool}; use forks or threads`);
  } else if (!config.setupFiles.includes(REGISTER)) {
    // Before the user's own, which may import the SDK.
    config.setupFiles = [REGISTER, ...config.setupFiles];
  }
}

export function setup(project: Project): void {
  for (const each of project.isRootProject?.() ? project.vitest!.projects : [project]) reach(each);
}
