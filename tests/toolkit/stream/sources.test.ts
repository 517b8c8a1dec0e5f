// Real sources: web streams, Node streams and an HTTP server on loopback.
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { CborStreamReader } from 'cbor-reader';
import fc from 'fast-check';
import { runs } from '../../support/arbitraries';
import { bytes, head, hex } from '../../support/helpers';

const codeOf = (promise) =>
  promise.then(
    () => 'ok',
    (error) => error.code,
  );
const itemOf = (index, size) => head(2, size) + hex(new Uint8Array(size).fill(index % 251));

/** A web stream that writes each piece into the one buffer, after a wait. */
function refilling(data, size, wait) {
  const buffer = new Uint8Array(size);
  let at = 0;
  return new ReadableStream({
    async pull(controller) {
      await wait();
      const piece = data.subarray(at, (at += size));
      if (piece.length === 0) return controller.close();
      buffer.set(piece);
      controller.enqueue(buffer.subarray(0, piece.length));
    },
  });
}

test('a source may refill its buffer while the consumer waits', async () => {
  const items = Array.from({ length: 1000 }, (_, i) => itemOf(i, 98));
  const read = [];
  for await (const item of new CborStreamReader(refilling(bytes(items.join('')), 10_000, () => setTimeout(2)))) {
    if (read.push(hex(item)) % 7 === 0) await setTimeout(3);
  }
  expect(read).toEqual(items);
});

test.each([
  ['820102', 'ok'],
  ['821c', 'malformed'],
  [`820102${'00'.repeat(300_000)}`, 'ok'],
])('a server can reply after it has closed the reader of a request (%#)', async (body, reply) => {
  const server = createServer(async (request, response) => {
    const stream = new CborStreamReader(request);
    const code = await codeOf(stream.readEncodedValue());
    await stream.close();
    response.end(code);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    const response = await fetch(`http://127.0.0.1:${server.address().port}`, { method: 'POST', body: bytes(body) });
    expect(await response.text()).toBe(reply);
  } finally {
    server.close().closeAllConnections();
  }
});

test("a Node stream's early error waits for the next call, and close is quiet", async () => {
  const [read, closed] = [0, 1].map(() => new CborStreamReader(createReadStream('missing')));
  await closed.close();
  await setTimeout(50);
  expect([await codeOf(read.hasNext()), await codeOf(read.close())]).toEqual(['ENOENT', 'ok']);
});

test.each([
  ['with more at hand', ['0102']],
  ['with more to come', ['01', '02']],
])("transferring an item's buffer %s gives a clear error", async (_, parts) => {
  const stream = new CborStreamReader(parts.map(bytes));
  const item = await stream.readEncodedValue();
  structuredClone(item, { transfer: [item.buffer] });
  await expect(stream.readEncodedValue()).rejects.toMatchObject({
    code: 'invalid-state',
    message: expect.stringContaining('slice()'),
  });
});

test('so it does during a wait', async () => {
  const stream = new CborStreamReader(refilling(bytes('018102'), 2, () => setTimeout(5)));
  const item = await stream.readEncodedValue();
  const next = stream.readEncodedValue();
  structuredClone(item, { transfer: [item.buffer] });
  expect(await codeOf(next)).toBe('invalid-state');
});

describe('close', () => {
  test('on one branch of a tee it settles, and the other reads on', async () => {
    const [left, right] = refilling(bytes('0102'), 2, setImmediate)
      .tee()
      .map((branch) => new CborStreamReader(branch));
    await left.readEncodedValue();
    await left.close();
    expect(hex(await right.readEncodedValue())).toBe('01');
  });

  test.each([
    [
      'a generator',
      () =>
        (async function* () {
          yield await new Promise(() => {});
        })(),
    ],
    ['a web stream', () => new ReadableStream()],
    ['a Node stream', () => new Readable({ read() {} })],
  ])('on %s that has stalled it settles, and so does the call that waits', async (_, open) => {
    const stream = new CborStreamReader(open());
    const waiting = codeOf(stream.hasNext());
    await setImmediate();
    expect([await codeOf(stream.close()), await waiting]).toEqual(['ok', 'invalid-state']);
  });

  test('a web stream that fails to cancel is not reported, and an iterator that fails to return is', async () => {
    const fail = () => Promise.reject(Object.assign(new Error('mine'), { code: 'MINE' }));
    expect(await codeOf(new CborStreamReader(new ReadableStream({ cancel: fail })).close())).toBe('ok');
    expect(
      await codeOf(new CborStreamReader({ [Symbol.asyncIterator]: () => ({ next: fail, return: fail }) }).close()),
    ).toBe('MINE');
  });
});

test('any source gives the items before its end, its error or the close, and is then released', () => {
  const plan = fc.record({
    kind: fc.constantFrom('generator', 'web', 'node'),
    itemSizes: fc.array(fc.oneof(fc.nat(40), fc.constant(70_000)), { maxLength: 8 }),
    pieceSizes: fc
      .array(fc.constantFrom(7, 999, 30_000, 200_000), { minLength: 1, maxLength: 3 })
      .filter((sizes) => sizes.some((size) => size > 7)),
    waits: fc.array(fc.boolean(), { minLength: 1, maxLength: 4 }),
    failAt: fc.option(fc.nat(6)),
    closeAt: fc.option(fc.nat(8)),
    closesInCall: fc.boolean(),
  });
  return fc.assert(
    fc.asyncProperty(plan, async ({ kind, itemSizes, pieceSizes, waits, failAt, closeAt, closesInCall }) => {
      const items = itemSizes.map((size, i) => itemOf(i, size));
      const data = bytes(items.join(''));
      const buffer = new Uint8Array(200_000);
      let state = 'new';
      let sent = 0;
      async function* generate() {
        try {
          state = 'open';
          for (let i = 0; sent < data.length; i++) {
            // A stream reads ahead, so only a generator may write over its last piece at once.
            if (kind !== 'generator' || waits[i % waits.length]) await setImmediate();
            if (i === failAt) throw Object.assign(new Error('mine'), { code: 'MINE' });
            const piece = data.subarray(sent, (sent += pieceSizes[i % pieceSizes.length]));
            buffer.set(piece);
            yield kind === 'node' ? piece : buffer.subarray(0, piece.length);
          }
        } finally {
          state = 'released';
        }
      }
      const stream = new CborStreamReader(
        { generator: (all) => all, web: ReadableStream.from, node: Readable.from }[kind](generate()),
      );
      const read = [];
      let ending = 'ok';
      try {
        while (read.length !== closeAt && (await stream.hasNext())) {
          read.push(await stream.readEncodedValue());
          if (waits[read.length % waits.length]) await setImmediate();
        }
      } catch (error) {
        ending = error.code;
      }
      const last = closesInCall ? codeOf(stream.skipValue()) : undefined;
      await stream.close();
      await last;
      for (let turn = 0; turn < 20 && state === 'open'; turn++) await setImmediate();

      expect(read.map(hex).join()).toBe(items.slice(0, read.length).join());
      if (ending === 'ok') expect(read).toHaveLength(Math.min(items.length, closeAt ?? Infinity));
      else expect([ending, failAt !== null]).toEqual(['MINE', true]);
      expect([state === 'open', await codeOf(stream.hasNext())]).toEqual([false, 'invalid-state']);
    }),
    runs(300),
  );
});
