import * as dagCbor from '@ipld/dag-cbor';
import { CborMapEntries, CborSimple, CborTagged, decode, diagnose, readValue } from 'cbor-reader';
import * as cborg from 'cborg';
import fc from 'fast-check';
import { CID } from 'multiformats/cid';
import { readLinks } from '../../docs/examples/atproto';
import { item, runs } from '../support/arbitraries';
import { byCbor2 } from '../support/cbor2';
import { carBlocks, corpusBytes, corpusFiles, corpusJson, corpusTest, corpusText } from '../support/corpus';
import { bytes, hex, reader, verdict } from '../support/helpers';

const ours = (data) => decode(data, { maps: 'entries' });

describe('decode agrees with cbor2', () => {
  test('on generated items', () => {
    fc.assert(
      fc.property(item, (generated) => expect(ours(generated.hex)).toStrictEqual(byCbor2(bytes(generated.hex)))),
      runs(2000),
    );
  });

  corpusTest('on all of the corpus', async () => {
    const chain = reader(corpusBytes('cardano/chunk/01285.chunk'));
    const inputs = [
      ...[...corpusFiles('cardano/tx'), ...corpusFiles('cardano/block'), 'cardano/byron-boundary.block']
        .map(corpusText)
        .map(bytes),
      ...[...corpusFiles('cbor-wg', '.cbor'), ...corpusFiles('json-bench')].map(corpusBytes),
      ...[...corpusJson('cose/messages.json'), ...corpusJson('webauthn/attestation-objects.json')].map((vector) =>
        bytes(vector.hex),
      ),
      ...corpusJson('dag-cbor/fixtures.json').map((vector) => bytes(vector.cborHex)),
      ...corpusJson('atproto/data-model-fixtures.json').map(
        (vector) => new Uint8Array(Buffer.from(vector.cbor_base64, 'base64')),
      ),
      ...(await carBlocks()).map((block) => block.bytes),
    ];
    while (chain.hasNext()) inputs.push(chain.readEncodedValue());
    expect(inputs).toHaveLength(1762);
    for (const data of inputs) expect(flatten(ours(data))).toBe(flatten(byCbor2(data)));
  });

  /** A value as text that leaves nothing out. Jest's own comparison is slow on megabytes, and recurses. */
  function flatten(root) {
    const parts = [];
    for (const pending = [root]; pending.length > 0;) {
      const value = pending.pop();
      if (Array.isArray(value)) [...value, value.length, 'array'].forEach((part) => pending.push(part));
      else if (value instanceof CborMapEntries) pending.push(value.entries, 'map');
      else if (value instanceof CborTagged) pending.push(value.value, value.tag, 'tag');
      else if (value instanceof CborSimple) pending.push(value.value, 'simple');
      else {
        parts.push(
          value instanceof Uint8Array ? `h${hex(value)}` : `${typeof value} ${Object.is(value, -0) ? '-0' : value}`,
        );
      }
    }
    return parts.join('\n');
  }
});

describe('what canonical encoders write passes their mode', () => {
  const data = (leaf, container) =>
    fc.letrec((tie) => ({
      value: fc.oneof({ maxDepth: 4 }, leaf, fc.array(tie('value'), { maxLength: 5 }), container(tie('value'))),
    })).value;
  const string = fc.string({ unit: 'binary', maxLength: 30 });
  const common = [fc.maxSafeInteger(), fc.integer(), string, fc.uint8Array(), fc.boolean(), fc.constant(null)];

  test("cborg's RFC 8949 mode passes deterministic", () => {
    const leaf = fc.oneof(
      ...common,
      fc.double(),
      fc.float(),
      fc.constantFrom(1.5, 65504.5, 2 ** -24),
      fc.bigInt(-(2n ** 64n), 2n ** 64n - 1n),
    );
    const value = data(leaf, (inner) =>
      fc.array(fc.tuple(fc.oneof(fc.integer(), string), inner), { maxLength: 5 }).map((pairs) => new Map(pairs)),
    );
    fc.assert(
      fc.property(value, (generated) => {
        const encoded = cborg.encode(generated, cborg.rfc8949EncodeOptions);
        expect(reader(encoded, { conformance: 'deterministic' }).readEncodedValue()).toHaveLength(encoded.length);
      }),
      runs(1000),
    );
  });

  test('@ipld/dag-cbor passes dag-cbor', () => {
    const cid = fc
      .uint8Array({ minLength: 32, maxLength: 32 })
      .map((digest) => CID.decode(bytes(`01711220${hex(digest)}`)));
    const leaf = fc.oneof(...common, cid, fc.double({ noNaN: true, noDefaultInfinity: true }));
    const value = data(leaf, (inner) => fc.dictionary(string, inner, { maxKeys: 5, noNullPrototype: true }));
    fc.assert(
      fc.property(value, (generated) => {
        const encoded = dagCbor.encode(generated);
        expect(reader(encoded, { conformance: 'dag-cbor' }).readEncodedValue()).toHaveLength(encoded.length);
      }),
      runs(1000),
    );
  });
});

corpusTest('real DAG-CBOR passes dag-cbor, with the CIDs that multiformats parses', async () => {
  const inputs = [
    ...corpusJson('dag-cbor/fixtures.json').map(({ cborHex }) => bytes(cborHex)),
    ...(await carBlocks()).map((block) => block.bytes),
  ];
  let count = 0;
  for (const data of inputs) {
    const theirs = [];
    const collect = (content) => theirs.push(dagCbor.decodeOptions.tags[42](content));
    cborg.decode(data, { ...dagCbor.decodeOptions, tags: { 42: collect } });
    expect(
      readLinks(data).map((cid) => [cid.version, cid.codec, cid.hashCode, hex(cid.digest), `${CID.decode(cid.bytes)}`]),
    ).toEqual(theirs.map((cid) => [cid.version, cid.code, cid.multihash.code, hex(cid.multihash.digest), `${cid}`]));
    expect(verdict(() => readValue(reader(data, { conformance: 'dag-cbor' })))).toBe('ok');
    count += theirs.length;
  }
  expect(inputs).toHaveLength(103 + 690);
  expect(count).toBeGreaterThan(690);
});

corpusTest("diagnose matches the COSE working group's notation, but for spacing and the case of hex", () => {
  const normal = (notation) => notation.replace(/\s/g, '').replace(/h'\w*'/g, (digits) => digits.toLowerCase());
  const messages = corpusJson('cose/messages.json');
  expect(messages).toHaveLength(22);
  for (const message of messages) expect(normal(diagnose(message.hex))).toBe(normal(message.diag));
});
