export { CddlError } from './error';
export { type CddlOptions, generate } from './generate';
