// The source of cardano.d.mts. The declarations for `import` are those for `require`.
export * from './cardano.cjs';
