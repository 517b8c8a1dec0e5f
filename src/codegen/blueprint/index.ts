export type { CborCompiled } from '../generator/compiled';
export { compile } from './compile';
export { BlueprintError } from './error';
export { type BlueprintOptions, generate } from './generate';
