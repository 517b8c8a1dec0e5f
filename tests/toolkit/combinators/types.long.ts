// The types that the builders infer, checked by the compiler against the built package.
import { resolve } from 'node:path';
import ts from 'typescript';
import { requireBuild } from '../../support/build';
import { compile } from '../../support/generated';

const DEFINITIONS = `
import { type CborReader, type CborValue, decodeWith, optional, readArray, readHex, type ReadItem, readValue, struct,
  tuple, variant } from 'cbor-reader';

export const readInput = tuple('input', { txId: (r) => readHex(r, 32), index: (r) => r.readUInt32() });
export const readCredential = variant('credential', { key: [0, { hash: readHex }], script: [1, { hash: readHex }] });
export const readBody = struct('body', {
  inputs: [0, (r) => readArray(r, readInput)],
  fee: [2, (r) => r.readUInt()],
  timeToLive: [3, optional((r) => r.readUInt())],
}, { unknownKeys: 'ignore' });
export const maybeHex = optional(readHex);
export const body = decodeWith('', readBody);
export const credential = decodeWith('', readCredential);
export const mixed = decodeWith('', variant('mixed', {
  none: [-1n, {}],
  7: ['seven', { any: readValue, odd: (r) => r.readInt32() || r.failLast('zero'), hash: maybeHex }],
}));

type Tree = { kind: 'leaf'; size: number } | { kind: 'node'; children: Tree[] };
export const readTree: ReadItem<Tree> = variant('tree', {
  leaf: [0, { size: (r) => r.readUInt32() }],
  node: [1, { children: (r) => readArray(r, readTree) }],
});

type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
export const exact: [
  Equal<typeof body, { inputs: { txId: string; index: number }[]; fee: bigint; timeToLive?: bigint }>,
  Equal<typeof credential, { kind: 'key'; hash: string } | { kind: 'script'; hash: string }>,
  Equal<typeof mixed, { kind: 'none' } | { kind: '7'; any: CborValue; odd: number; hash?: string }>,
  Equal<typeof readInput, (reader: CborReader) => { txId: string; index: number }>,
] = [true, true, true, true];

export const pairOf = <T>(read: ReadItem<T>) => tuple('pair', { first: read, second: optional(read) });
export const first: string = decodeWith('', pairOf(readHex)).first;
body.fee = 0n;
`;

const MISUSE = [
  'body.timeToLive + 1n',
  'body.fees',
  "credential.kind === 'other'",
  'mixed.odd',
  "struct('s', { a: readHex })",
  "struct('s', { a: [true, readHex] })",
  "struct('s', { a: [0, readHex, 1] })",
  "struct('s', { a: [0, (r) => r.readNothing()] })",
  "struct('s', {}, { unknownKeys: 'skip' })",
  "struct('s', {}, { unknownKey: 'ignore' })",
  "tuple('t', { a: [0, readHex] })",
  "tuple('t', { a: (r: CborReader, length: number) => readHex(r, length) })",
  "tuple('t', { a: optional(maybeHex) })",
  'tuple({ a: readHex })',
  "variant('v', { a: [0, readHex] })",
  "variant('v', { a: { hash: readHex } })",
  "variant('v', { a: [0] })",
  "decodeWith('', maybeHex)",
  "decodeWith('', (r) => readArray(r, maybeHex))",
  "decodeWith('', readInput, { conformance: 'loose' })",
  "((read: ReadItem<Tree>) => read)(variant('tree', { leaf: [0, { size: readHex }] }))",
];

test('the types are inferred exactly, and misuse does not compile', () => {
  const misuse = MISUSE.map((line) => `// @ts-expect-error\nvoid (${line});`).join('\n');
  expect(compile({ builders: DEFINITIONS + misuse })).toBe('');
});

test("an editor's hover shows plain object types", () => {
  requireBuild();
  const file = resolve('hover.ts');
  const options = { strict: true, types: [], lib: ['lib.es2022.d.ts'], module: ts.ModuleKind.NodeNext };
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file],
    getScriptVersion: () => '0',
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(name === file ? DEFINITIONS : ts.sys.readFile(name)),
  });
  const hover = (name) => {
    const { displayParts } = service.getQuickInfoAtPosition(file, DEFINITIONS.indexOf(`${name} =`));
    return ts.displayPartsToString(displayParts).replace(/\s+/g, ' ');
  };
  expect(['readInput', 'body', 'credential'].map(hover)).toEqual([
    'const readInput: ReadItem<{ txId: string; index: number; }>',
    'const body: { inputs: { txId: string; index: number; }[]; fee: bigint; timeToLive?: bigint | undefined; }',
    'const credential: { kind: "key"; hash: string; } | { kind: "script"; hash: string; }',
  ]);
});
