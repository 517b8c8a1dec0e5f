// The source of cddl.d.mts. The declarations for `import` are those for `require`.
export * from './cddl.cjs';
