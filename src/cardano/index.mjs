// The declarations for `import`, which are those for `require`.
export * from './cardano.cjs';
