// What Node gives to `import`: the very classes that it gives to `require`. It serves as its own declaration file too.
export * from './index.cjs';
