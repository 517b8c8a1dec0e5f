export { BlueprintError } from './error';
export { type BlueprintOptions, generate } from './generate';
