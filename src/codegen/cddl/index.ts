export type { CborCompiled } from '../generator/compiled';
export { compile } from './compile';
export { CddlError } from './error';
export { type CddlOptions, generate } from './generate';
