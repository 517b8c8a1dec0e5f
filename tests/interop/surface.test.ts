// What is on main is released. A change to the snapshot may add to it, and must not take away or narrow.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import ts from 'typescript';
import { requireBuild } from '../support/build';

requireBuild();

const declarations = ts.createSourceFile(
  'index.d.ts',
  readFileSync('dist/index.d.cts', 'utf8'),
  ts.ScriptTarget.ES2022,
  true,
);

const EXPORTS =
  `CborAdditionalInfo CborChecks CborContentException CborCursor CborException CborForms CborInvalidOperationException CborMajorType CborMapEntries
  CborPlutus CborReader CborReaderState CborSimple CborSimpleValue CborStreamReader CborTag CborTagged Match ReadCbor decode decodeWith
  diagnose diff fromHex optional readArray readBigInteger readCid readDate readEmbedded readEntries readHex readInside readMap readValue readWithBytes seek
  standardTags struct toHex toJson toJsonValue tuple variant`.split(/\s+/);

test.each([
  ['the source', () => import('cbor-reader')],
  ['the ES module', () => import('../../dist/index.js')],
  ['what Node imports', () => import('../../dist/index.mjs')],
  ['the CommonJS module', () => createRequire(import.meta.url)('../../dist/index.cjs')],
])('%s has just the public exports', async (_, load) => {
  expect(Object.keys(await load()).sort()).toEqual(EXPORTS);
});

test.each(['cddl', 'plugins', 'blueprint', 'cardano'])(
  'the signatures of cbor-reader/%s are as they were released',
  (name) => {
    const file = ts.createSourceFile('types.d.ts', readFileSync(`dist/${name}.d.cts`, 'utf8'), ts.ScriptTarget.ES2022);
    expect(ts.createPrinter({ removeComments: true }).printFile(file)).toMatchSnapshot();
  },
);

test('the signatures are as they were released', () => {
  expect(ts.createPrinter({ removeComments: true }).printFile(declarations)).toMatchSnapshot();
});

test('every declaration has a doc comment, and that of whatever can be called says what it throws', () => {
  const docOf = (node) => node.jsDoc?.at(-1).getText() ?? '';
  const named = declarations.statements.filter((node) => node.name && !ts.isModuleDeclaration(node));
  const members = named.filter(ts.isClassDeclaration).flatMap((node) => [...node.members]);
  const callable = [
    ...named.filter(ts.isFunctionDeclaration),
    ...members.filter((node) => ts.isMethodDeclaration(node) || ts.isAccessor(node)),
  ];
  expect(callable.length).toBeGreaterThan(90);
  expect(named.filter((node) => !docOf(node)).map((node) => node.name.getText())).toEqual([]);
  expect(callable.filter((node) => !/throws/.test(docOf(node))).map((node) => node.name.getText())).toEqual([]);
});
