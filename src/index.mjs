// The source of index.d.mts. The declarations for `import` are those for `require`.
export * from './index.cjs';
