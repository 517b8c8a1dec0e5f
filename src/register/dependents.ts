// Which of a project's packages lead to the SDK, as Blaze's and Mesh's do.
import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readText } from './files';
import { SDK } from './redirect';

/** An installed package, and those that depend on it. A project has no name. */
interface Package {
  readonly name?: string;
  readonly dependents: Package[];
}

type Manifest = Partial<Record<string, object>>;

/** Where Node finds a package from a folder. Under pnpm, its own dependencies are beside its real place. */
function folderOf(name: string, from: string): string | undefined {
  for (let folder = from; ; folder = dirname(folder)) {
    const candidate = join(folder, 'node_modules', name);
    if (existsSync(candidate)) return realpathSync(candidate);
    if (folder === dirname(folder)) return undefined;
  }
}

function installedFrom(projects: readonly string[]): Package[] {
  const byFolder = new Map<string, Package>(projects.map((folder) => [folder, { dependents: [] }]));
  // A Map's iterator also visits what is added meanwhile.
  for (const [folder, dependent] of byFolder) {
    const manifest = JSON.parse(readText(folder, 'package.json').trim() || '{}') as Manifest;
    const { dependencies, peerDependencies, optionalDependencies, devDependencies } = manifest;
    const all = {
      ...dependencies,
      ...peerDependencies,
      ...optionalDependencies,
      ...(dependent.name ? {} : devDependencies),
    };
    for (const name of Object.keys(all)) {
      const found = folderOf(name, folder);
      if (found === undefined) continue;
      if (!byFolder.has(found)) byFolder.set(found, { name, dependents: [] });
      byFolder.get(found)!.dependents.push(dependent);
    }
  }
  return [...byFolder.values()];
}

/** The SDK's name, and those of the packages through which the projects in these folders depend on it. */
export function packagesOverSdk(projects: readonly string[]): string[] {
  const reaching = new Set(installedFrom(projects).filter(({ name }) => name === SDK));
  for (const { dependents } of reaching) for (const dependent of dependents) reaching.add(dependent);
  return [...new Set([SDK, ...[...reaching].flatMap(({ name }) => name ?? [])])];
}
