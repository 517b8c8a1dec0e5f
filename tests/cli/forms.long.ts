import fc from 'fast-check';
import { readWhole } from '../../src/cli/input';
import { runs } from '../support/arbitraries';
import { MISLEADING_TOOLS, PRINTERS, testEach, TOOLS } from '../support/printers';

/** The bytes that the command takes some text for, or nothing if it refuses. */
async function read(text, from) {
  try {
    return Buffer.from(await readWhole('-', { from }, [Buffer.from(text)]));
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
