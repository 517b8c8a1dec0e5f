// Inputs at the limits. limits.long.ts runs each case in a process of its own, on the built package, and reads its JSON.
import * as cardano from 'cbor-reader/cardano';
import {
  CborException,
  CborReader,
  CborStreamReader,
  decode,
  diagnose,
  readBigInteger,
  ReadCbor,
  readValue,
  toJson,
} from 'cbor-reader';

const hex = (digits) => Buffer.from(digits, 'hex');
const repeat = (digits, times) => Buffer.alloc((digits.length / 2) * times, digits, 'hex');
const join = (...parts) => Buffer.concat(parts.map((part) => (typeof part === 'string' ? hex(part) : part)));
const head32 = (initial, argument) => initial + argument.toString(16).padStart(8, '0');
const STRICT = { conformance: 'strict' };

/** Zeros, which take no memory until they are written to, with some hex at some offsets. */
function sparse(length, parts) {
  const bytes = new Uint8Array(length);
  for (const [at, digits] of parts) bytes.set(hex(digits), at);
  return bytes;
}

/** `count` pairs of a key of five bytes and the value 0. */
function pairs(count, keyAt) {
  const bytes = Buffer.alloc(6 * count);
  for (let i = 0; i < count; i++) {
    bytes[6 * i] = 0x1a;
    bytes.writeUInt32BE(keyAt(i), 6 * i + 1);
  }
  return bytes;
}

function* pieces(bytes, size = 65536) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function verdict(call) {
  try {
    await call();
    return 'ok';
  } catch (error) {
    if (!(error instanceof CborException) || error.message.length > 300) throw error;
    return error.code;
  }
}

const WAYS = {
  skip: (bytes) => new CborReader(bytes).skipValue(),
  strict: (bytes) => new CborReader(bytes, STRICT).skipValue(),
  decode: (bytes) => decode(bytes, { maps: 'entries' }),
  diagnose,
  take: (bytes) => new CborStreamReader(pieces(bytes), { maxItemBytes: 2 ** 50 }).readEncodedValue(),
  drop: (bytes) => new CborStreamReader(pieces(bytes), STRICT).skipValue(),
};

/** The different verdicts of some ways of reading, by default of all. */
async function verdicts(bytes, names = Object.keys(WAYS)) {
  const all = new Set();
  for (const name of names) all.add(await verdict(() => WAYS[name](bytes)));
  return [...all].join();
}

const onEachMajorType = (argument, ways) =>
  Promise.all(
    ['1b', '3b', '5b', '7b', '9b', 'bb', 'db'].map((initial) => verdicts(hex(`${initial}${argument}00`), ways)),
  );

const CASES = {
  '50 MB of 9f': () => verdicts(repeat('9f', 50e6)),
  'a length of 2^32': () => onEachMajorType('0000000100000000', ['skip', 'strict', 'diagnose', 'take', 'drop']),
  'a length of 2^64 - 1': () => onEachMajorType('ffffffffffffffff', ['skip', 'strict', 'diagnose', 'drop']),
  'lengths for decode': async () => [
    await onEachMajorType('0000000100000000', ['decode']),
    await onEachMajorType('ffffffffffffffff', ['decode']),
  ],
  'nested claims': () => verdicts(join(repeat(head32('9a', 1e6), 50_000), Buffer.alloc(1e6))),
  'nested claims that could be reserved': () => verdicts(join(repeat('990400', 50_000), Buffer.alloc(1024))),
  'empty chunks': async () => [
    await verdicts(join('5f', repeat('40', 1e6), 'ff')),
    await verdicts(join('7f', repeat('60', 1e6), 'ff')),
  ],
  'tags in a row': async () => [
    await verdicts(join(repeat('c6', 1e6), '00')),
    await verdicts(join('a1', repeat('c6', 1e6), '0000')),
  ],
  'JSON of much of one thing': async () => [
    await verdict(() => toJson(repeat('9f', 50e6))),
    await verdict(() => toJson(join(repeat('c6', 1e6), '00'))),
    await verdict(() => toJson(join(head32('ba', 5e5), Buffer.alloc(1e6)))),
    await verdict(() => toJson(join(head32('5a', 1e7), repeat('9f', 1e7)), { embedded: true })),
  ],
  'a text string too long': async () => {
    const bytes = sparse(5 + 2 ** 29, [[0, head32('7a', 2 ** 29)]]);
    return [
      await verdicts(bytes, ['decode', 'diagnose']),
      await verdict(() => new CborReader(bytes).readTextString()),
      await verdict(() => ReadCbor.String(bytes, 0)),
      await verdicts(bytes, ['skip', 'drop']),
    ];
  },
  'a Map too large': () =>
    verdict(() =>
      decode(
        join(
          head32('ba', 2 ** 24 + 1),
          pairs(2 ** 24 + 1, (i) => i),
        ),
      ),
    ),
  'an object too large': () => verdict(() => decode(sparse(2e7, [[0, head32('ba', 9e6)]]), { maps: 'object' })),
  'an array too large': () => verdicts(sparse(5 + 2e8, [[0, head32('9a', 2e8)]]), ['decode']),
  'a bignum too large': () => verdicts(sparse(6 + 2 ** 27, [[0, `c2${head32('5a', 2 ** 27)}01`]]), ['decode']),
  'beyond 2^31': async () => {
    const at = 6 + 2 ** 31;
    const bytes = sparse(at + 20, [
      [0, `84${head32('5a', 2 ** 31)}`],
      [at, 'a161611903e8 63e6b0b4 81 1c'.replaceAll(' ', '')],
    ]);
    const reader = new CborReader(bytes, STRICT);
    reader.readStartArray();
    const { length } = reader.readEncodedValue();
    const fromOffset = new CborReader(bytes, { offset: at });
    const values = [
      readValue(fromOffset, { maps: 'object' }),
      fromOffset.readTextString(),
      ReadCbor.UInt16(bytes, at + 3),
    ];
    const faults = [];
    for (const skip of [() => reader.skipToParent(), () => WAYS.drop(bytes)]) {
      await (async () => skip())().catch(({ offset, path }) => faults.push([offset, path]));
    }
    return [length, ...values, ...faults];
  },
  'a million keys': async () => {
    const map = (last) =>
      join(
        head32('ba', 1e6 + 1),
        pairs(1e6, (i) => 65536 + ((i * 7919) % 1e6)),
        last,
        '00',
      );
    return [
      await verdicts(map('00'), ['strict', 'drop']),
      await verdicts(map(head32('1a', 65536)), ['strict', 'drop']),
    ];
  },
  'maps deep inside keys': async () => {
    const key = join(repeat('a1', 20_000), Buffer.alloc(20_001));
    return [await verdicts(key), await verdicts(join('a2', key, '00', key, '00'), ['strict', 'drop'])];
  },
  'long keys with one start': () => {
    const keys = Array.from({ length: 2000 }, (_, i) =>
      join(`815a${head32('', 20_004)}`, Buffer.alloc(20_000), head32('', i), '00'),
    );
    return verdicts(join('b907d0', ...keys), ['strict']);
  },
  'a bignum of a megabyte': () =>
    readBigInteger(new CborReader(join(`c2${head32('5a', 2 ** 20)}`, repeat('ff', 2 ** 20)))) ===
    2n ** BigInt(2 ** 23) - 1n,
  'one byte at a time': async () =>
    (
      await new CborStreamReader(
        pieces(join(repeat('81', 90_000), head32('9a', 2e5), Buffer.alloc(2e5)), 1),
        STRICT,
      ).readEncodedValue()
    ).length,
  'an error at every item': () => {
    const reader = new CborReader(
      join(
        head32('ba', 50_000),
        pairs(50_000, (i) => i),
      ),
    );
    let errors = 0;
    for (reader.readStartMap(); reader.hasNext(); reader.skipValue()) {
      try {
        reader.clone().readTextString();
      } catch {
        errors++;
      }
    }
    return errors;
  },
  'JSON of long keys that differ at the end': () => {
    const key = (i) => join('794268', Buffer.from(`${i % 4000}`.padStart(17_000, 'k')), '00');
    const json = toJson(join(head32('ba', 4001), ...Array.from({ length: 4001 }, (_, i) => key(i))));
    return json.slice(-8);
  },
  'a long policy id or voter with very many entries': () => {
    const long = join('597530', Buffer.alloc(30_000));
    const names = Array.from({ length: 15_000 }, (_, i) => join('42', Buffer.of(i >> 8, i), '01'));
    const votes = names.map((name) => join('82', name, '8201f6'));
    const calls = [
      () => cardano.decodeValue(join('8200a1', long, head32('ba', names.length), ...names)),
      () => cardano.decodeVotes(join('a18200', long, head32('ba', votes.length), ...votes)),
    ];
    return Promise.all(calls.map(verdict));
  },
  'one transaction marked invalid two million times': () => {
    const header = '828a0102f640408240400040844000004082090040';
    const body = join('a400800180020017', head32('9a', 80_000), repeat('83a200800180a0f6', 80_000));
    const block = join(`820785${header}81`, body, '81a0a0', head32('9a', 2e6), Buffer.alloc(2e6));
    return cardano.decodeBlock(block).transactions[0].body.subTransactions.at(-1).isValid;
  },
  'long names of tokens that differ at the end': () => {
    const name = (i) => join('592328', Buffer.from(`${3999 - (i % 4000)}`.padStart(9000, '0')), '01');
    const names = Array.from({ length: 4001 }, (_, i) => name(i));
    return cardano.decodeValue(join('8200a140', head32('ba', names.length), ...names)).assets.length;
  },
  'a skip holds nothing': async () => {
    const piece = Buffer.alloc(2 ** 20);
    function* source() {
      yield hex(`82${head32('7a', 2 ** 29)}`);
      for (let i = 0; i < 2 ** 9; i++) yield piece;
      yield hex('9f');
      const items = repeat(`a100590400${'00'.repeat(1024)}`, 1024);
      for (let i = 0; i < 2 ** 9; i++) yield items;
      yield hex('ff');
    }
    const stream = new CborStreamReader(source(), STRICT);
    await stream.skipValue();
    return [stream.offset > 2 ** 30, process.resourceUsage().maxRSS < 250_000];
  },
};

console.log(JSON.stringify(await CASES[process.argv[2]]()));
