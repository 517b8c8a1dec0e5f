import { encode } from 'cborg';
import fc from 'fast-check';
import { readWhole } from '../../src/cli/input';
import { runs } from '../support/arbitraries';
import { MISLEADING_TOOLS, PRINTERS, testEach, TOOLS } from '../support/printers';

/** The bytes that the command takes some text for, or nothing if it refuses. */
async function read(text, write: (line: string) => unknown = () => {}) {
  try {
    return Buffer.from(await readWhole('-', {}, { stdin: [Buffer.from(text)], stderr: { write } }));
  } catch (error) {
    if (error.status === 1) return undefined;
    throw error;
  }
}

const run = fc.oneof(
  fc.uint8Array({ minLength: 1, maxLength: 20 }).map((bytes) => Buffer.from(bytes)),
  fc.stringMatching(/^[0-2a-b #|*:<>'"\\.]{1,20}$/).map((text) => Buffer.from(text)),
  fc
    .tuple(fc.integer({ min: 1, max: 300 }), fc.constantFrom(0, 0x18, 0x20))
    .map(([size, byte]) => Buffer.alloc(size, byte)),
);
const anyBytes = fc.array(run, { minLength: 1, maxLength: 4 }).map((runs) => Buffer.concat(runs));

const neverMisread = (numRuns) => (print) =>
  fc.assert(
    fc.asyncProperty(anyBytes, async (bytes) => {
      const text = print(bytes);
      const got = await read(text);
      // Text that is itself one item of CBOR, such as b'', is raw.
      if (got && !got.equals(Buffer.from(text))) expect(got.toString('hex')).toBe(bytes.toString('hex'));
    }),
    runs(numRuns),
  );

const isQuick = ({ name }) => !/tshark|python/.test(name);
const TITLE = 'any bytes give those bytes, or a refusal';
testEach(PRINTERS, TITLE, neverMisread(1000));
testEach([...TOOLS.filter(isQuick), ...MISLEADING_TOOLS], TITLE, neverMisread(100));
testEach(
  TOOLS.filter((tool) => !isQuick(tool)),
  TITLE,
  neverMisread(10),
);

describe('an item, whole or damaged, is read as it is or refused', () => {
  const hexOf = (size) =>
    fc.uint8Array({ minLength: size, maxLength: size }).map((bytes) => Buffer.from(bytes).toString('hex'));
  const whole = fc
    .array(fc.jsonValue({ maxDepth: 2 }), { minLength: 1, maxLength: 3 })
    .map((value) => Buffer.from(encode(value)));
  const item = fc
    .tuple(whole, fc.nat(), fc.constantFrom('whole', 'cut', 'changed', 'longer'))
    .map(([bytes, at, damage]) => {
      const place = 1 + (at % (bytes.length - 1));
      if (damage === 'changed') bytes[place] = at % 256;
      return damage === 'cut' ? bytes.subarray(0, place) : damage === 'longer' ? Buffer.concat([bytes, bytes]) : bytes;
    });
  const amount = fc.oneof(fc.constantFrom('10', '8103', '182a', '0x182a', '1864', '820102'), fc.nat().map(String));
  const decoys = fc.record(
    {
      fee: amount,
      feeHex: amount,
      cbor_length: amount,
      deposit: amount,
      other: amount,
      amounts: fc.array(fc.record({ unit: hexOf(30), quantity: amount }), { maxLength: 2 }),
      tx_hash: fc.oneof(
        hexOf(32),
        hexOf(30).map((rest) => `581e${rest}`),
      ),
      block: hexOf(32),
      size: fc.nat(),
      inline_datum: fc.constantFrom(null, { constructor: 0, fields: [{ bytes: '182a' }] }),
      script_cbor: fc.constant(null),
    },
    { requiredKeys: [] },
  );
  const isNoOther = async (text, bytes) => {
    // A short text may also be one item of raw CBOR, and the command then says that it took it so.
    let isTakenForRaw = false;
    const got = await read(text, (line) => (isTakenForRaw = line.includes('for raw CBOR')));
    if (got && !isTakenForRaw) expect(got.toString('hex')).toBe(bytes.toString('hex'));
    return got !== undefined;
  };

  test('in JSON among decoys', async () => {
    const key = fc.constantFrom('cbor', 'txCbor', 'cbor_hex', 'tx', 'datum', 'bytes', 'payload', 'result');
    const around = fc.constantFrom(
      (reply) => reply,
      (reply) => [reply],
      (reply) => ({ jsonrpc: '2.0', result: reply }),
    );
    let taken = 0;
    await fc.assert(
      fc.asyncProperty(item, key, decoys, around, async (bytes, name, others, wrap) => {
        if (await isNoOther(JSON.stringify(wrap({ ...others, [name]: bytes.toString('hex') })), bytes)) taken++;
      }),
      runs(5000),
    );
    expect(taken).toBeGreaterThan(200);
  });

  test.each([
    ['hex in a literal', (bytes) => `b'${bytes.toString('hex')}'`],
    ['base64 in a literal', (bytes) => `b'${bytes.toString('base64')}'`],
    ['hex in a Buffer', (bytes) => JSON.stringify(Buffer.from(bytes.toString('hex')))],
    ...PRINTERS.map(({ name, print }) => [name, print]),
  ])('as %s', (_, print) =>
    fc.assert(
      fc.asyncProperty(
        item.filter(({ length }) => length > 2),
        async (bytes) => void (await isNoOther(print(bytes), bytes)),
      ),
      runs(300),
    ),
  );

  test('as base64 on a line after another item', () =>
    fc.assert(
      fc.asyncProperty(whole, item, async (first, second) => {
        const lines = [first, second].map((bytes) => bytes.toString('base64').replace(/=+$/, ''));
        fc.pre(lines.join('').replace(/[\da-f]/gi, '').length > 2);
        await isNoOther(lines.join('\n'), Buffer.concat([first, second]));
      }),
      runs(2000),
    ));
});

// At this size, work that grew with the square of the length would not end.
test.each([
  '',
  '0000 ',
  '0000000',
  '0000: ',
  '0  82',
  '[',
  '[1',
  '{1',
  '<Buffer',
  "b'",
  '-----BEGIN ',
  '---\n \\x',
  '82:01',
  '```\n',
  '{"cbor":"',
])('long runs after %j are read or refused', async (start) => {
  for (const unit of [' ', '\n', '0', '-', '#', ' #', ',', '\\', '.', ' 01', '\n*', '[', '`', '\n-----BEGIN ']) {
    const outcome = await read(`${start}${unit.repeat(300_000)}z`);
    expect(outcome === undefined || outcome.length <= 300_000 * unit.length + 20).toBe(true);
  }
});
