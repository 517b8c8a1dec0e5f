import { output } from './programs';

let isBuilt = false;

/** Builds dist/ if it is stale. Test files that ask at the same time wait for one build. */
export function requireBuild() {
  if (!isBuilt) output('.', 'npm', 'run', 'build');
  isBuilt = true;
}
