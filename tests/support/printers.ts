// Bytes as programs print them: by the real tool where this machine has it.
import { spawnSync } from 'node:child_process';
import { inspect } from 'node:util';

const has = (program) => spawnSync('sh', ['-c', `command -v ${program}`]).status === 0;

function shell(line) {
  const print = (input) => {
    const { status, stdout, stderr } = spawnSync('sh', ['-c', line], { input, encoding: 'utf8', maxBuffer: 2 ** 30 });
    if (status !== 0) throw new Error(stderr);
    return stdout;
  };
  return { name: line, print, isHere: line.split(' | ').every((part) => has(part.split(' ')[0])) };
}

const python = (expression) => shell(`python3 -c 'import sys, pprint; b = sys.stdin.buffer.read(); ${expression}'`);

const written = (printers) => Object.entries(printers).map(([name, print]) => ({ name, print, isHere: true }));
const pairs = (bytes) => bytes.toString('hex').match(/../g);

/** The tools whose output gives the bytes back. */
export const TOOLS = [
  ...['', '-g1', '-u', '-c 7', '-g1 -c8', '-a', '-p'].map((flags) => shell(`xxd ${flags}`)),
  shell('xxd | cut -c-49'),
  shell('hexdump -C'),
  shell('hexdump -C | cut -c-58'),
  ...['-t x1', '-v -t x1', '-A x -t x1', '-A d -t x1', '-A n -v -t x1', '-A x -t x1z'].map((flags) =>
    shell(`od ${flags}`),
  ),
  shell('od -A x -v -t x1 | text2pcap -q -l 147 - - | tshark -r - -x --hexdump noascii'),
  shell('od -A x -v -t x1 | text2pcap -q -l 147 - - | tshark -r - -x'),
  python('print(b)'),
  python('print(bytearray(b))'),
  python('pprint.pprint(b)'),
  python('print(list(b))'),
];

/** Those whose output looks like a dump of bytes, and is not. */
export const MISLEADING_TOOLS = [
  'hexdump',
  'hexdump -x',
  'hexdump -b',
  'hexdump -d',
  'od',
  'od -x',
  'od -A x -x',
  'od -t x4',
  'od -t u1',
  'od -A x -t u1',
  'od -b',
  'xxd -e',
  'xxd -b',
].map(shell);

/** What needs no tool. */
export const PRINTERS = written({
  'a JSON array': (bytes) => JSON.stringify([...bytes]),
  "Go's slice": (bytes) => `[${bytes.join(' ')}]`,
  "Go's %#v": (bytes) => `[]byte{${[...bytes].map((byte) => `0x${byte.toString(16)}`).join(', ')}}`,
  "C's initializer": (bytes) => `{${[...bytes].map((byte) => `0x${byte.toString(16)}`).join(', ')}};`,
  "Node's Uint8Array": (bytes) => inspect(new Uint8Array(bytes), { maxArrayLength: null }),
  "Node's Buffer": (bytes) => `<Buffer ${pairs(bytes).join(' ')}>`,
  'a Buffer in JSON': (bytes) => JSON.stringify(bytes, null, 2),
  colons: (bytes) => pairs(bytes).join(':'),
  dashes: (bytes) => pairs(bytes).join('-').toUpperCase(),
  'hex with comments': (bytes) => `# dump\n${pairs(bytes).join(' # 00 "a#b"\n   ')} # end`,
  "BSD's od": (bytes) =>
    [...bytes.toString('hex').matchAll(/.{1,32}/g)]
      .map(({ 0: line, index }) => `${(index / 2).toString(8).padStart(7, '0')}  ${line.replace(/../g, '  $&')}\n`)
      .join('') + bytes.length.toString(8).padStart(7, '0'),
  "psql's table": (bytes) => `  cbor  \n--------\n \\x${bytes.toString('hex')}\n(1 row)\n\n`,
  "psql's table with borders": (bytes) =>
    `+----+---+\n| id | b |\n+----+---+\n|  1 | \\x${bytes.toString('hex')} |\n+----+---+\n(1 row)\n`,
  "psql's record": (bytes) => `-[ RECORD 1 ]---\nbytes | \\x${bytes.toString('hex')}\nid    | 12\n`,
  PEM: (bytes) =>
    `Subject: a\n-----BEGIN COSE KEY-----\nKid: 7\n\n${bytes.toString('base64').replace(/.{64}/g, '$&\n')}\n-----END COSE KEY-----\n`,
  "Blockfrost's reply": (bytes) => JSON.stringify({ cbor: bytes.toString('hex') }),
  "Koios's reply": (bytes) =>
    JSON.stringify([{ tx_hash: `581e${'00'.repeat(30)}`, fee: '10', cbor: bytes.toString('hex') }]),
  "Ogmios's reply": (bytes) =>
    JSON.stringify({ jsonrpc: '2.0', result: { transaction: { cbor: bytes.toString('hex') } } }),
  "Kupo's reply": (bytes) => JSON.stringify({ datum: bytes.toString('hex') }),
  'a reply with base64': (bytes) => JSON.stringify({ cborBase64: bytes.toString('base64') }),
});

/** A test for each printer, skipped where its tool is missing. */
export function testEach(printers, title, check) {
  for (const { name, print, isHere } of printers) (isHere ? test : test.skip)(`${name}: ${title}`, () => check(print));
}
