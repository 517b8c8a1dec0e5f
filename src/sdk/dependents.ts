// Finds the packages through which a project depends on the Cardano SDK, such as those of Blaze and Mesh.
import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readText } from './files';
import { SDK } from './redirect';

/** An installed package and the packages that depend on it. The project itself has no `name`. */
interface Package {
  readonly name?: string;
  readonly dependents: Package[];
}

type Manifest = Partial<Record<string, object>>;

/**
 * Returns the folder in which Node would find package `name` from the folder `from`. Symbolic links are resolved,
 * because pnpm puts a package's dependencies beside its real folder.
 */
function folderOf(name: string, from: string): string | undefined {
  for (let folder = from; ; folder = dirname(folder)) {
    const candidate = join(folder, 'node_modules', name);
    if (existsSync(candidate)) return realpathSync(candidate);
    if (folder === dirname(folder)) return undefined;
  }
}

/** Returns the projects in these folders, and every installed package that they depend on, directly or not. */
function dependencyGraphOf(projects: readonly string[]): Package[] {
  const byFolder = new Map<string, Package>(projects.map((folder) => [folder, { dependents: [] }]));
  // A Map's iterator also visits the entries that are added during the loop.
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

/** Returns the SDK's name, and the name of each package through which the projects in these folders depend on it. */
export function packagesLeadingToSdk(projects: readonly string[]): string[] {
  const reaching = new Set(dependencyGraphOf(projects).filter(({ name }) => name === SDK));
  for (const { dependents } of reaching) for (const dependent of dependents) reaching.add(dependent);
  return [...new Set([SDK, ...[...reaching].flatMap(({ name }) => name ?? [])])];
}
