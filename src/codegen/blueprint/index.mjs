// The source of blueprint.d.mts. The declarations for `import` are those for `require`.
export * from './blueprint.cjs';
