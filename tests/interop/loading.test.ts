// The built package in a process whose globals are not as usual.
import { readFileSync } from 'node:fs';
import { output } from '../support/programs';
import { requireBuild } from '../support/build';

beforeAll(requireBuild);

/** What `expression` gives after `before` has run and the package has been imported as `cbor`. */
function evaluate(before, expression) {
  const program = `${before}; const cbor = await import('cbor-reader');
    const codeOf = (call) => { try { return call(); } catch (error) { return error.code ?? error.name; } };
    process.stdout.write(JSON.stringify(await (${expression})));`;
  return JSON.parse(output('.', process.execPath, '--input-type=module', '--eval', program));
}

const REQUIRE = "const require = (await import('node:module')).createRequire(import.meta.url)";
const ENTRIES = ['cbor-reader', 'cbor-reader/cddl', 'cbor-reader/blueprint'];

test('a reader from require works with a function from import', () => {
  expect(evaluate(REQUIRE, "cbor.readValue(new (require('cbor-reader').CborReader)('01'))")).toBe(1);
});

test.each(ENTRIES)('import and require of %s give the same names, and one copy of each export', (entry) => {
  const expression = `import('${entry}').then((esm, cjs = require('${entry}')) =>
    [Object.keys(esm), Object.keys(cjs).sort(), Object.keys(cjs).filter((name) => cjs[name] === esm[name]).sort()])`;
  const [imported, required, shared] = evaluate(REQUIRE, expression);
  expect(required.length).toBeGreaterThan(0);
  expect([imported, shared]).toEqual([required, required]);
});

test.each(['index', 'cddl', 'blueprint'])('import of %s gives Node only a small file to scan for names', (name) => {
  const [, scanned] = /from '\.\/(.*)'/.exec(readFileSync(`dist/${name}.mjs`, 'utf8'));
  const source = readFileSync(`dist/${scanned}`, 'utf8');
  expect(source.length).toBeLessThan(10_000);
  // Node would follow this to the file that is required.
  expect(source).not.toContain('module.exports');
});

test('errors are made where the prototypes are frozen', () => {
  const before = 'Object.freeze(Error.prototype); Object.freeze(Object.prototype)';
  const expression = `[codeOf(() => cbor.decode('8201')), codeOf(() => new cbor.CborReader('01').readNull()),
    cbor.decode('a168746f537472696e6701', { maps: 'object' }).toString,
    await import('cbor-reader/cddl').then(({ generate }) => codeOf(() => generate('t =')))]`;
  expect(evaluate(before, expression)).toEqual(['truncated', 'type-mismatch', 1, 'CddlError']);
});

test('a global Buffer with no prototype is passed over', () => {
  expect(evaluate('globalThis.Buffer = {}', "cbor.toJson('8262c3a941ab')")).toBe('["é","ab"]');
});

test('the key cache changes no result when Object.prototype gains a setter', () => {
  const read = "cbor.decode('a1656f776e657201', { maps: 'object' })";
  const addSetter = "void Object.defineProperty(Object.prototype, 'owner', { set() {} })";
  expect(evaluate('', `[${read}, ${read}, ${addSetter}, ${read}]`)).toEqual([
    { owner: 1 },
    { owner: 1 },
    null,
    { owner: 1 },
  ]);
});

test.each(['', 'globalThis.Buffer = globalThis.TextEncoder = undefined'])(
  'no input stays in RegExp.input after %j',
  (before) => {
    const calls = [
      "cbor.decode('5820' + 'ab'.repeat(32))",
      "cbor.decode('0x 41 ab')",
      "cbor.decode('41 az')",
      "cbor.diagnose('8263e280a8f93c00')",
      "cbor.toJson('a163efbfbd01')",
      "cbor.decode('c074323031332d30332d32315432303a30343a30305a', { tags: cbor.standardTags })",
    ];
    const expression = `[${calls.map((call) => `(/x/.test('x'), codeOf(() => ${call}), RegExp.input.replace('x', ''))`)}]`;
    expect(evaluate(before, expression)).toEqual(['', '', '', '', '', '0000-00-00T00:00:00Z']);
  },
);

test('an engine with no Array.prototype.at and no Symbol.asyncIterator reads, prints and streams', () => {
  const before = `delete Array.prototype.at; const Real = Symbol;
    globalThis.Symbol = Object.assign((name) => Real(name), { for: Real.for, iterator: Real.iterator, toStringTag: Real.toStringTag })`;
  const expression = `[cbor.diagnose('820102'), codeOf(() => cbor.decode('a2810000810000', { conformance: 'strict' })),
    await new cbor.CborStreamReader([Uint8Array.of(0x81), Uint8Array.of(1)]).readEncodedValue().then(cbor.toHex)]`;
  expect(evaluate(before, expression)).toEqual(['[1, 2]', 'duplicate-key', '8101']);
});

test('the package root does not load the generator', () => {
  const expression =
    "Object.keys((await import('node:module')).default._cache).map((file) => file.replace(/.*[/\\\\]/, ''))";
  expect(evaluate('', expression)).toEqual(['index-exports.cjs', 'index.cjs']);
});
