import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import { decodeTransaction } from 'cbor-reader/cardano';
import { compile } from 'cbor-reader/cddl';
import { bytes, hex } from '../support/helpers';
import { output, TSC } from '../support/programs';
import { requireBuild } from '../support/build';

beforeAll(requireBuild);

const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(page, 'utf8');
const blocks = pages.flatMap((page) =>
  [...read(page).matchAll(/^```(\w*)\n([^]*?)^```$/gm)].map(([, language, code], i) => ({
    name: `${page.replace(/\W/g, '-')}-${i}`,
    language,
    code,
  })),
);
const blocksIn = (language) => blocks.filter((block) => block.language === language);

const SCHEMA = 'docs/examples/order.cddl';

/** A block with an empty header and the sample's transaction. */
const { body, auxiliaryData } = decodeTransaction(read('docs/examples/payment.hex'));
const BLOCK = `8206 85 828a0102f640408240400040844000004082080040 81${hex(body.bytes)} 81a0 a100${hex(auxiliaryData.bytes)} 80`;

const project = mkdtempSync(join(tmpdir(), 'cbor-manual-'));
afterAll(() => rmSync(project, { recursive: true }));

test('every block is of a kind that is tried here, or is commands of npm and Node', () => {
  expect(new Set(blocks.map((block) => block.language))).toEqual(new Set(['ts', 'console', 'sh', 'cddl']));
  const commands = blocksIn('sh').flatMap((block) => block.code.trim().split(/(?<!\\)\n/));
  expect(commands.filter((line) => !/^(npm|npx|node) /.test(line))).toEqual([]);
  expect(new Set(blocksIn('cddl').map(({ code }) => code))).toEqual(new Set([read(SCHEMA)]));
});

describe('each program compiles against the built package, and prints what its comments say', () => {
  beforeAll(() => {
    mkdirSync(join(project, 'node_modules'));
    symlinkSync(resolve('.'), join(project, 'node_modules/cbor-reader'), 'junction');
    symlinkSync(resolve('node_modules/@types'), join(project, 'node_modules/@types'), 'junction');
    writeFileSync(join(project, 'blocks.chunk'), bytes(BLOCK.repeat(1000)));
    writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
    for (const name of ['cborg', 'hash-wasm']) {
      symlinkSync(resolve('node_modules', name), join(project, 'node_modules', name), 'junction');
    }
    cpSync('docs/examples', project, { recursive: true, filter: (file) => !file.endsWith('.ts') });
    const lines = blocksIn('sh').flatMap(({ code }) => code.split('\n'));
    for (const line of lines.filter((each) => /^npx cbor-reader .* --out /.test(each))) {
      output(project, process.execPath, resolve('dist/cli.js'), ...line.split(' ').slice(2));
    }
    for (const { name, code } of blocksIn('ts')) writeFileSync(join(project, `${name}.mts`), code);
    const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', types: ['node'], skipLibCheck: true };
    writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
    output(project, process.execPath, TSC);
  });

  test.each(blocksIn('ts'))('$name', ({ name, code }) => {
    const promised = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, line]) => `${line}\n`);
    expect(promised).not.toEqual([]);
    expect(output(project, process.execPath, `${name}.mjs`)).toBe(promised.join(''));
  });
});

test.each(blocksIn('console').flatMap(({ code }) => code.split(/^\$ cbor-reader /m).slice(1)))(
  'the command prints as shown: %#',
  (session) => {
    const [line, ...shown] = session.split('\n');
    const { stdout, stderr } = spawnSync(process.execPath, ['dist/cli.js', ...line.split(' ')], { encoding: 'utf8' });
    expect(stdout + stderr).toBe(shown.join('\n'));
  },
);

test.each(pages)('the links and scripts named in %s exist', (page) => {
  const { scripts } = JSON.parse(read('package.json'));
  const isThere = (link) => {
    const [file, anchor] = link.split('#');
    const path = file ? join(dirname(page), file) : page;
    return (
      existsSync(path) && (!anchor || new RegExp(`^#+ \`?${anchor.replaceAll('-', ' ')}\`?$`, 'im').test(read(path)))
    );
  };
  const matches = (pattern) => [...read(page).matchAll(pattern)].map(([, match]) => match);
  expect(matches(/(?<!\w)\[[^\]]+\]\(([^)]+)\)/g).filter((link) => !isThere(link))).toEqual([]);
  expect(matches(/npm run ([\w:-]+)/g).filter((script) => !scripts[script])).toEqual([]);
});

test.each(pages)('every table in %s has a rule under its head, and as many cells in each row', (page) => {
  const tables = (read(page).match(/(^\|.*\n?)+/gm) ?? []).map((table) => table.trim().split('\n'));
  const widthOf = (row) => row.split(/(?<!\\)\|/).length;
  const isOdd = (row, i, [head]) => widthOf(row) !== widthOf(head) || /^[-| :]+$/.test(row) !== (i === 1);
  expect(tables.flatMap((rows) => (rows.length < 3 ? rows : rows.filter(isOdd)))).toEqual([]);
});

test('the index lists each entry of the package with just its exports', () => {
  const { exports } = JSON.parse(read('package.json'));
  const entries = Object.keys(exports).filter((entry) => entry !== './package.json');
  const declared = (entry) => {
    const file = `dist/${entry.slice(2) || 'index'}.d.cts`;
    const lists = ts
      .createSourceFile(file, read(file), ts.ScriptTarget.ES2022)
      .statements.filter(ts.isExportDeclaration);
    return lists.flatMap(({ exportClause }) => exportClause.elements.map(({ name }) => name.text)).sort();
  };
  const listed = (section) => {
    const cells = [...section.matchAll(/^\| (`.*?`) \| .*\]\(.* \|$/gm)].map(([, cell]) => cell);
    return (cells.join().match(/\w+/g) ?? []).sort();
  };
  const sections = read('docs/exports.md')
    .split(/^## `cbor-reader/m)
    .slice(1);
  expect(Object.fromEntries(sections.map((section) => [`.${section.split('`')[0]}`, listed(section)]))).toEqual(
    Object.fromEntries(entries.map((entry) => [entry, declared(entry)])),
  );
});

test('the traps of the COSE page are real', () => {
  const { code } = blocksIn('ts').find(({ name }) => name.startsWith('docs-cose'));
  const [, message] = /MESSAGE =\s+'(\w+)'/.exec(code);
  const schema = read('docs/examples/signed.cddl');
  const { decode } = compile(schema, { keepBytes: ['sign1.protectedHeaders'] });
  expect(hex(decode(message).protectedHeaders.bytes)).toBe('43a10126');
  const headers = (text) => compile(text, { rules: ['headers'] }).decode('a10200');
  expect(headers(schema.replace('2:', '2 =>'))).toEqual({ rest: [[2n, 0]] });
  expect(() => headers(schema)).toThrow(/expected an array/);
});
