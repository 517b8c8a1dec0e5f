import { createReadStream, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { CborStreamReader, CborReaderState as State } from 'cbor-reader';
import { bytes, facts, head, hex, outcome, pieces, reader, text } from '../../support/helpers';
import { cut, skipped, taken } from '../../support/streams';
import { skipAll } from '../../support/walk';

const over = (input, options?) => new CborStreamReader(cut(bytes(input), [1]), options);
const failure = (promise) => promise.then(() => 'no error', facts);
const string = (major, length, pair = '61') => head(major, length) + pair.repeat(length);

describe('sources', () => {
  const ITEMS = ['01', string(2, 200_000), 'a1616180', string(3, 70_000)];
  const data = bytes(`${ITEMS.join('')}8201`);
  const folder = mkdtempSync(join(tmpdir(), 'cbor-stream-'));
  writeFileSync(join(folder, 'data'), data);
  afterAll(() => rmSync(folder, { recursive: true }));

  test.each([
    ['one piece', () => [data]],
    ['empty pieces among others', () => [bytes(''), data.subarray(0, 9), bytes(''), data.subarray(9)]],
    ['a generator that writes over its buffer', () => cut(data, [1000])],
    ['a Node file stream', () => createReadStream(join(folder, 'data'))],
    ['a web stream', () => Readable.toWeb(createReadStream(join(folder, 'data')))],
  ])('%s gives every whole item, then truncated', async (_, source) => {
    expect(await taken(source())).toEqual([...ITEMS, { code: 'truncated', offset: data.length - 2, path: '/' }]);
  });

  test("a source's error is passed on after the items before it, and again on every call", async () => {
    const error = new Error('disk');
    const stream = new CborStreamReader(
      (async function* () {
        yield bytes('0182');
        throw error;
      })(),
    );
    expect(hex(await stream.readEncodedValue())).toBe('01');
    await expect(stream.readEncodedValue()).rejects.toBe(error);
    await expect(stream.peekState()).rejects.toBe(error);
  });

  test("an item's buffer holds nothing but the stream's bytes and zeros", async () => {
    const strangers = [];
    for (const size of [1000, 65_535, 65_536, 100_000]) {
      // Freed memory of a window's size, for the allocator to hand out again.
      for (let i = 0; i < 1000; i++) Buffer.allocUnsafeSlow(65_536 + (i % 2) * 64).fill(0xaa);
      const ones = new Uint8Array(140_000).fill(1);
      const buffers = new Set();
      for await (const item of new CborStreamReader(pieces(ones, size))) buffers.add(item.buffer);
      for (const buffer of buffers) strangers.push(...new Set(new Uint8Array(buffer).filter((byte) => byte > 1)));
    }
    expect(strangers).toEqual([]);
  });

  test('an item is given as soon as its last byte has come', async () => {
    const socket = new PassThrough();
    const stream = new CborStreamReader(socket);
    socket.write(bytes('8201028100'));
    expect(hex(await stream.readEncodedValue())).toBe('820102');
    await stream.readStartArray();
    await stream.skipValue();
    await stream.readEndArray();
    expect(stream.offset).toBe(5);
  });

  test.each([[null], ['00'], [bytes('00')], [{}]])('%p is not a source', (source) => {
    expect(() => new CborStreamReader(source)).toThrow(/^source must/);
  });

  test('a piece must be bytes, and an option good', async () => {
    await expect(new CborStreamReader(['00']).hasNext()).rejects.toThrow(TypeError);
    expect(() => new CborStreamReader([], { maxItemBytes: -1 })).toThrow(/^maxItemBytes/);
  });
});

describe('close', () => {
  test('returns from a generator, once, and later calls fail', async () => {
    let returns = 0;
    const stream = new CborStreamReader(
      (function* () {
        try {
          for (;;) yield bytes('00');
        } finally {
          returns++;
        }
      })(),
    );
    for await (const item of stream) if (item) break;
    expect([returns, await stream.hasNext()]).toEqual([0, true]);
    await stream.close();
    await stream.close();
    expect([returns, (await failure(stream.hasNext())).code]).toEqual([1, 'invalid-state']);
  });

  test('destroys a Node stream that was never read', async () => {
    const socket = new PassThrough();
    await new CborStreamReader(socket).close();
    expect(socket.destroyed).toBe(true);
  });

  test.each([
    ['Node', () => new PassThrough()],
    ['web', () => new ReadableStream()],
  ])('ends a read that waits on a %s stream', async (_, source) => {
    const stream = new CborStreamReader(source());
    const waiting = failure(stream.hasNext());
    expect((await failure(stream.peekState())).code).toBe('invalid-state');
    await stream.close();
    expect((await waiting).code).toBe('invalid-state');
  });

  test('cancels and unlocks a web stream, as reading to its end unlocks it', async () => {
    let cancelled = false;
    const open = new ReadableStream({ cancel: () => void (cancelled = true) });
    await new CborStreamReader(open).close();
    const ended = new ReadableStream({ start: (controller) => controller.close() });
    const stream = new CborStreamReader(ended);
    expect([cancelled, open.locked, await stream.hasNext(), ended.locked]).toEqual([true, false, false, false]);
    await stream.close();
  });
});

test('a caller steps into containers and takes the items of each level', async () => {
  const stream = over('d90102 a2 01 9f 02 8103 ff 04 05 f6');
  expect([await stream.readTag(258), await stream.readStartMap()]).toEqual([258, 2]);
  await stream.skipValue();
  expect(await stream.readStartArray()).toBeNull();
  const items = [];
  for await (const item of stream) items.push(hex(item));
  await stream.readEndArray();
  for await (const item of stream) items.push(hex(item));
  await stream.readEndMap();
  expect([items, await stream.peekState()]).toEqual([['02', '8103', '04', '05'], State.Null]);
});

test.each([
  ['01', (s) => s.readStartArray(), 'type-mismatch'],
  ['01', (s) => s.readTag(), 'type-mismatch'],
  ['01', (s) => s.readTag(1), 'invalid-tag'],
  ['d82a00', (s) => s.readTag(1), 'invalid-tag'],
  ['dbffffffffffffffff00', (s) => s.readTag(), 'out-of-range'],
  ['01', (s) => s.readEndMap(), 'invalid-state'],
  ['', (s) => s.skipValue(), 'invalid-state'],
  ['98', (s) => s.readStartArray(), 'truncated'],
  ['9bffffffffffffffff', (s) => s.readStartArray(), 'truncated'],
  ['9bffffffffffffffff', (s) => s.skipValue(), 'truncated'],
  ['80', (s) => s.readStartArray(), 'too-deep'],
  ['f818', (s) => s.peekState(), 'malformed'],
])('a call that fails on %s stays at the start (%#)', async (input, call, code) => {
  const stream = over(input, { maxDepth: 0 });
  expect([await failure(call(stream)), stream.offset]).toEqual([{ code, offset: 0, path: '/' }, 0]);
});

describe('maxItemBytes', () => {
  test('an item that is too large has the path of its key', async () => {
    const stream = over('a2 0000 07 9f9f0102ffff', { maxItemBytes: 4 });
    await stream.readStartMap();
    for (let i = 0; i < 3; i++) await stream.skipValue();
    expect(await failure(stream.readEncodedValue())).toEqual({ code: 'too-large', offset: 4, path: '/7' });
  });

  test.each(['83010203', '9f0102ff', '43010203', 'c6c6c600'])('%s fits in 4 bytes and not in 3', async (input) => {
    expect(await taken(cut(bytes(`00${input}`), [1]), { maxItemBytes: 4 })).toEqual(['00', input]);
    expect(await taken([bytes(`00${input}`)], { maxItemBytes: 3 })).toEqual([
      '00',
      { code: 'too-large', offset: 1, path: '/' },
    ]);
  });

  test.each(['5a10000000', '9a10000000', '81ba08000000'])(
    'the head in %s is enough to refuse it by default',
    async (input) => {
      function* source() {
        yield bytes(input);
        throw new Error('more was asked for');
      }
      expect(await taken(source())).toEqual([{ code: 'too-large', offset: 0, path: '/' }]);
    },
  );

  test.each(['lax', 'strict'])(
    'in %s, an item that is too large can then be stepped into or skipped',
    async (conformance) => {
      const big = string(2, 100_000);
      const stream = new CborStreamReader(pieces(bytes(`82a201${big}02${big}07`), 999), {
        maxItemBytes: 150_000,
        conformance,
      });
      expect((await failure(stream.readEncodedValue())).code).toBe('too-large');
      await stream.readStartArray();
      expect(await failure(stream.readEncodedValue())).toEqual({ code: 'too-large', offset: 1, path: '/0' });
      await stream.skipValue();
      expect(hex(await stream.readEncodedValue())).toBe('07');
    },
  );

  test.each([
    ['a key', `a1${string(2, 100_000)}00`, 1],
    ['a key of many parts', `a1${string(4, 100_000, '00')}00`, 1],
    ['a bignum', `c2${string(2, 100_000)}`, 1],
  ])('skipping in a mode must hold %s, and lax need not', async (_, input, offset) => {
    for (const size of [777, 1e6]) {
      const skip = (options) => skipped(pieces(bytes(input), size), options);
      expect(await skip({ maxItemBytes: 70_000, conformance: 'strict' })).toEqual([
        { code: 'too-large', offset, path: '/' },
      ]);
      expect(await skip({ maxItemBytes: 100_005, conformance: 'strict' })).toEqual([input.length / 2]);
      expect(await skip({ maxItemBytes: 10 })).toEqual([input.length / 2]);
    }
  });
});

describe('long after the bytes of a key have been dropped, a stream says what the reader says', () => {
  const long = string(2, 150_000);
  const longText = (tail) => head(3, 150_000 + tail.length / 2) + 'e6b0b4'.repeat(50_000) + tail;
  const many = string(4, 150_000, '00');
  test.each([
    ['a path', 'lax', `a1${text('outer')}82${long}a1 07 82${many}1c`],
    ['a path through a long key', 'lax', `a1${longText('')}81 1c`],
    ['a string cut short', 'lax', `8200${long.slice(0, -2)}`],
    ['a repeated key', 'strict', `81a3 02${long} 01${many} 1802 00`],
    ['a repeated array key', 'strict', `a2 ${many}00 9f${'00'.repeat(150_000)}ff00`],
    ['a repeated chunked key', 'strict', `a2 ${long}00 5f${long}ff00`],
    ['different keys', 'strict', `a3 02${long} 01${many} 03 00`],
    ['keys out of order', 'deterministic', `a1 07 a2 02${long} 01 00`],
    ['keys in order', 'ctap2', `a3 01${long} 02${many} 20 00`],
    ['a long head', 'deterministic', `8200 5b00000000000249f0${'00'.repeat(150_000)}`],
    ['a long string in the wrong tag', 'strict', `8200 c0${long}`],
    ['a long string in the right tag', 'deterministic', `82 d818${long} c2${long}`],
    ['good text', 'dag-cbor', `82${longText('c3a9')}00`],
    ['text that ends inside a character', 'strict', `8200${longText('c3')}`],
    ['text that is bad further in', 'strict', `8200${longText(`ff${'61'.repeat(100_000)}`)}`],
    ['long chunks', 'strict', `7f${longText('')}${longText('')}ff`],
  ])('%s', async (_, conformance, input) => {
    const data = bytes(input);
    const expected = outcome(() => skipAll(reader(data, { conformance })));
    for (const size of [7, 65_537, 1e6]) {
      expect(await skipped(pieces(data, size), { conformance })).toEqual([expected.code ? expected : data.length]);
      expect(await taken(pieces(data, size), { conformance })).toEqual([expected.code ? expected : hex(data)]);
    }
  });
});

test('a two-byte simple value is judged by its own second byte, once that has come', async () => {
  expect(await taken(cut(bytes('81f8ff'), [1]))).toEqual(['81f8ff']);
});

test('after a skip has met bad data, every call fails alike', async () => {
  const stream = over('82001c00');
  const error = await failure(stream.skipValue());
  expect([error, await failure(stream.hasNext())]).toEqual([{ code: 'malformed', offset: 2, path: '/1' }, error]);
});
