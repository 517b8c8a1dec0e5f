// What must hold of any bytes at all. The property tests and the fuzzer both run these.
import assert from 'node:assert/strict';
import { inspect, isDeepStrictEqual } from 'node:util';
import * as library from 'cbor-reader';
import { CborReader, decode, diagnose, ReadCbor, readValue } from 'cbor-reader';
import { JsonPrinter } from '../../src/toolkit/print/json';
import { JsonWriter } from '../../src/toolkit/print/json-writer';
import { collectText } from '../../src/toolkit/print/formatting';
import { fastJson } from '../../src/toolkit/print/fast-json';
import { visitItem } from '../../src/toolkit/print/visit';
import { Walk } from '../../src/toolkit/print/walk';
import { toSettings } from '../../src/core/reader/options';
import { Frames } from '../../src/core/scan/frames';
import { fastScan } from '../../src/core/scan/fast-scan';
import { scan } from '../../src/core/scan/scanner';
import { byCbor2 } from '../support/cbor2';
import { hex, outcome, reader, verdict } from '../support/helpers';
import { cut, skipped, taken } from '../support/streams';
import { skipAll, walkAll, walkItem } from '../support/walk';
import { Guard } from '../../src/core/conformance/guard';
import { fastCheck } from '../../src/core/conformance/fast-check';
import { fastBuild, MAX_RECURSION_DEPTH } from '../../src/toolkit/value/fast-builder';
import { BuildOptions } from '../../src/toolkit/value/build-options';

function same(actual, expected) {
  if (!isDeepStrictEqual(actual, expected)) assert.deepEqual(actual, expected);
}

/** Where each root item ends by one way of reading, then the error, if any. */
function ends(data, options, way) {
  const r = reader(data, options);
  const all = [];
  const { value, ...error } = outcome(() => {
    while (r.hasNext()) all.push(way(r));
    return true;
  });
  return value ? all : [...all, error];
}

const skipItem = (r) => r.readEncodedValue() && r.offset;

/** Walking, skipping, `readValue` and `diagnose` find the same ends and the same first error. */
export function waysAgree(data, options) {
  const expected = ends(data, options, skipItem);
  same(ends(data, options, walkItem), expected);

  const byValue = (r) => {
    const result = outcome(() => readValue(r.clone(), { maps: 'entries' }));
    // Only making a value finds these in lax, and it does so after all that skipping finds.
    if (!options.conformance || options.conformance === 'lax') {
      if (result.code === 'invalid-utf8' || result.code === 'invalid-tag') return skipItem(r);
    }
    readValue(r, { maps: 'entries' });
    return r.offset;
  };
  same(ends(data, options, byValue), expected);

  const diagnosed = outcome(() => void diagnose(data));
  if (diagnosed.code === 'invalid-utf8') {
    assert.notEqual(
      verdict(() => skipAll(reader(data, { conformance: 'strict' }))),
      'ok',
    );
  } else {
    same(
      diagnosed,
      outcome(() => skipAll(reader(data))),
    );
  }
}

/** A start of an array or a map reads the same whether or not its state has been peeked. */
export function peekingChangesNothing(data, options) {
  for (const start of ['readStartArray', 'readStartMap']) {
    const [peeked, unpeeked] = [true, false].map((peeks) => {
      const r = reader(data, options);
      const read = () => [peeks && r.peekState(), r[start]()][1];
      return [outcome(read), outcome(read), outcome(read), r.offset, r.depth, outcome(() => walkAll(r))];
    });
    same(peeked, unpeeked);
  }
}

/** `decode` and cbor2 both refuse, or both give the same value. */
export function agreesWithCbor2(data) {
  const ours = outcome(() => decode(data, { maps: 'entries' }));
  let theirs;
  try {
    theirs = { value: byCbor2(data) };
  } catch {
    return assert.ok(ours.code, 'cbor2 refuses it');
  }
  same(ours, theirs);
}

/** Inside this many arrays, an item is built by the general builder. */
export const TOO_DEEP_FOR_FAST_BUILDER = MAX_RECURSION_DEPTH + 1;

const MAP_STYLES = ['map', 'object', 'entries', 'auto'];

/** Options whose handlers note their calls. Some tags become text, some keys collide, and tag 7 throws. */
function handlersNoting(calls) {
  const noting = (make) => (content, tag) => (calls.push([content, tag]), make(content));
  const refuse = () => {
    throw new library.CborException('mine', 'invalid-state');
  };
  const tags = { 2: noting(() => 'big'), 6: noting((content) => [content]), 7: noting(refuse), 258: noting(() => '1') };
  const keys = noting((key) => (typeof key === 'number' ? `${key % 4}` : key));
  return [{}, { tags }, { keys }, { tags: { ...library.standardTags, ...tags }, keys }];
}

/** The fast builder and the general one make the same value or error, and the same calls, with any options. */
export function buildersAgree(data) {
  const levels = TOO_DEEP_FOR_FAST_BUILDER;
  const buried = Uint8Array.from([...Array(levels).fill(0x81), ...data]);
  if (verdict(() => reader(data).skipValue()) !== 'ok') return;
  const resultsOf = (input, depth) =>
    MAP_STYLES.flatMap((maps) => {
      const calls = [];
      return handlersNoting(calls).map((options) => {
        const result = outcome(() => readValue(reader(input), { maps, ...options }));
        for (let i = 0; i < depth && !result.code; i++) result.value = result.value[0];
        const offset = result.code === 'invalid-state' ? 0 : result.offset - depth;
        // Unlike a comparison, this shows the order of a `Map`.
        return inspect([result.code, offset, result.value, calls.splice(0)], { depth: 8 });
      });
    });
  same(resultsOf(data, 0), resultsOf(buried, levels));
  for (const maps of MAP_STYLES) {
    const [fast, general] = [data, buried].map((input) => outcome(() => readValue(reader(input), { maps })).value);
    same(fast, general && Array.from({ length: levels }).reduce((inner) => inner[0], general));
  }
}

/**
 * A fast path either bails out or agrees with the general code: in lax the fast scan, and in a mode the fast check,
 * and the fast builder when it vouches for an item. Returns whether the scan or the check found an end.
 */
export function fastPathAgrees(data, { conformance = 'lax', maxDepth = 1000 }, end = data.length) {
  if (conformance === 'lax') {
    const found = fastScan(data, 0, end, maxDepth);
    if (found === undefined) return false;
    assert.equal(found, scan(new Frames(0, maxDepth), { bytes: data, start: 0, end, limit: end }, 0).offset);
    return true;
  }
  const input = data.subarray(0, end);
  const settings = toSettings({ conformance, maxDepth });
  const found = fastCheck(settings.mode, data, 0, end, maxDepth);
  const built = MAP_STYLES.map((maps) =>
    fastBuild(input, 0, settings, new BuildOptions({ maps }), settings.mode, maxDepth),
  );
  for (const each of [found, ...built.map((one) => (one?.conforms ? one.end : undefined))]) {
    if (each !== undefined) {
      assert.equal(
        each,
        withoutFastCheck(() => skipItem(reader(input, { conformance, maxDepth }))),
      );
    }
  }
  return found !== undefined;
}

/** What `read` gives when the guard checks every head itself. */
export function withoutFastCheck(read) {
  const { trySkip } = Guard.prototype;
  Guard.prototype.trySkip = () => undefined;
  try {
    return read();
  } finally {
    Guard.prototype.trySkip = trySkip;
  }
}

/** The fast path of toJson bails out, or gives what the walk does. Returns whether it gave something. */
export function fastJsonAgrees(data, pretty = false, maxDepth = 1000) {
  const fast = fastJson(data, pretty, maxDepth);
  if (fast === undefined) return false;
  const source = reader(data, { maxDepth });
  const general = collectText((write) => {
    const { visit: show } = new Walk(new JsonPrinter(new JsonWriter(write, pretty, 'hex')), {
      embedded: false,
      badText: 'throw',
    });
    while (source.hasNext()) visitItem(source, show);
  });
  assert.equal(fast, general);
  return true;
}

/** `readHex` gives the hex of what `readByteString` does, or its error, and moves as far. */
export function hexAgrees(data, options) {
  const resultOf = (read) => {
    const source = reader(data, options);
    return [outcome(() => read(source)), source.offset];
  };
  if (data.length > 0) {
    same(
      resultOf(library.readHex),
      resultOf((source) => hex(source.readByteString())),
    );
  }
}

/** What `toJson` gives parses, and has as many keys and elements as the item has pairs and items. */
export function jsonKeepsAll(data) {
  const { value, code } = outcome(() => decode(data, { maps: 'entries', invalidUtf8: 'replace' }));
  if (code) return;
  const compare = (item, json) => {
    if (item instanceof library.CborTagged) return compare(item.value, json.value);
    if (Array.isArray(item)) {
      assert.equal(json.length, item.length);
      return item.forEach((each, i) => compare(each, json[i]));
    }
    if (item instanceof library.CborMapEntries) return assert.equal(Object.keys(json).length, item.entries.length);
    if (item instanceof Uint8Array) return assert.equal(json, hex(item));
    if (typeof item === 'bigint' || Number.isNaN(item) || item === Infinity || item === -Infinity) {
      return assert.equal(`${json}`, `${item}`);
    }
    same(
      json,
      item === undefined ? { simple: 23 } : item instanceof library.CborSimple ? { simple: item.value } : item,
    );
  };
  const json = JSON.parse(library.toJson(data, { invalidUtf8: 'replace' }));
  compare(value, json);
  same(JSON.parse(library.toJson(data, { invalidUtf8: 'replace', pretty: true })), json);
  JSON.parse(library.toJson(data, { invalidUtf8: 'replace', embedded: true, bytes: 'base64url' }));
}

/** A stream gives the same however it is cut, and that is what the reader gives. */
export async function streamAgrees(data, options, sizes) {
  const expected = ends(data, options, skipItem);
  const takenEnds = async (source, more) => {
    let offset = 0;
    return (await taken(source, { ...options, ...more })).map((item) => {
      if (item.code) return item;
      same(item, hex(data.subarray(offset, offset + item.length / 2)));
      return (offset += item.length / 2);
    });
  };
  for (const way of [takenEnds, (source) => skipped(source, options)]) {
    const whole = await way([data]);
    same(await way(cut(data, sizes)), whole);
    // The reader can tell from a head that the input is too short. A stream reads on, and may meet another fault first.
    const refused = (results) => results.map((result) => (result.code ? 'refused' : result));
    if (expected.at(-1)?.code === 'truncated') same(refused(whole), refused(expected));
    else same(whole, expected);
  }
  same(await takenEnds(cut(data, sizes), { maxItemBytes: 12 }), await takenEnds([data], { maxItemBytes: 12 }));
}

/** Every way to call a reader, as a function of it. */
export const CALLS = [
  ...Object.getOwnPropertyNames(CborReader.prototype)
    .filter(
      (name) =>
        !['constructor', 'offset', 'depth', 'path', 'fail', 'clone', 'tryReadTag', 'readFixedByteString'].includes(
          name,
        ),
    )
    .map((name) => (r) => r[name]()),
  (r) => r.readTag(1),
  (r) => r.tryReadTag(2),
  (r) => r.readFixedByteString(1),
  ...['map', 'object'].map((maps) => (r) => readValue(r, { maps })),
  ...['readBigInteger', 'readCid', 'readDate', 'readEmbedded', 'readHex'].map((name) => library[name]),
  (r) => library.seek(r, [0, 1]),
];

/** Only a `CborException` escapes, and after one the reader is as a reader that never made that call. */
export function failuresLeaveNoTrace(data, options, choices) {
  const r = reader(data, options);
  // A clone shares the mode's record with its original, so a second reader stands witness too.
  const witness = reader(data, options);
  const rest = (from) => [from.offset, from.depth, outcome(() => walkAll(from.clone()))];
  for (const choice of choices) {
    const call = CALLS[choice % CALLS.length];
    const before = r.clone();
    const result = outcome(() => call(r));
    if (result.code) same(rest(r), rest(before));
    else {
      same(
        outcome(() => call(witness)),
        result,
      );
    }
  }
  same(rest(r), rest(witness));
}

/** A `ReadCbor` function throws only a `CborException`, and never returns an index past the end. */
export function indexedReadsStayInside(data, index) {
  const major = data[index] >> 5;
  for (const [name, read] of Object.entries(ReadCbor)) {
    const { value } = outcome(() => (/^header\d/.test(name) ? read(data, index, major) : read(data, index)));
    const next = Array.isArray(value) ? value[0] : value;
    if (typeof next === 'number') assert.ok(next > index && next <= data.length);
  }
}
