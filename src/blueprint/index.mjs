// What Node gives to `import`, as for the package's root.
export * from './blueprint.cjs';
