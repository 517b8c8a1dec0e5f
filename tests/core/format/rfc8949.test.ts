import { CborSimple, CborTagged, decode, diagnose, readValue, CborReaderState as State } from 'cbor-reader';
import { corpusBytes, corpusFiles, corpusTest } from '../../support/corpus';
import { hex, reader, verdict } from '../../support/helpers';
import { APPENDIX_A, APPENDIX_F } from '../../support/vectors';
import { READ, skipAll, tokens } from '../../support/walk';

/** An item's value, from the reader's typed reads alone. */
function walkValue(r) {
  const state = r.peekState();
  if (state === State.StartIndefiniteLengthByteString) return r.readByteString();
  if (state === State.StartIndefiniteLengthTextString) return r.readTextString();
  const token = r[READ[state]]();
  if (state === State.StartArray || state === State.StartMap) {
    const items = [];
    while (r.hasNext()) items.push(state === State.StartMap ? [walkValue(r), walkValue(r)] : walkValue(r));
    r[READ[r.peekState()]]();
    return state === State.StartMap ? new Map(items) : items;
  }
  if (state === State.Tag) {
    if (token !== 2 && token !== 3) return new CborTagged(token, walkValue(r));
    const magnitude = BigInt(`0x0${hex(r.readByteString())}`);
    return token === 2 ? magnitude : -1n - magnitude;
  }
  if (state === State.SimpleValue) return token === 23 ? undefined : new CborSimple(token);
  if (state === State.Null) return null;
  return typeof token === 'bigint' && Number.isSafeInteger(Number(token)) ? Number(token) : token;
}

test.each(APPENDIX_A)('Appendix A: %s is %s', (input, notation, value) => {
  expect(walkValue(reader(input))).toStrictEqual(value);
  expect(hex(reader(`${input}00`).readEncodedValue())).toBe(input);
  expect(decode(input)).toStrictEqual(value);
  expect(diagnose(input)).toBe(notation);
});

test.each(APPENDIX_F)('Appendix F: %s, %s, is %s', (_, input, code) => {
  for (const way of [tokens, skipAll, readValue]) expect(verdict(() => way(reader(input)))).toBe(code);
  expect(verdict(() => diagnose(input))).toBe(code);
});

describe("the CBOR working group's vectors", () => {
  const vectors = (file) => walkValue(reader(corpusBytes(file))).get('tests');

  corpusTest('each good one has the value given for it', () => {
    const all = corpusFiles('cbor-wg', '.cbor')
      .filter((file) => !file.includes('bad'))
      .flatMap(vectors);
    expect(all.length).toBeGreaterThan(150);
    for (const vector of all) {
      const encoded = vector.get('encoded');
      expect(walkValue(reader(encoded))).toEqual(vector.get('decoded'));
      expect(reader(encoded).readEncodedValue()).toEqual(encoded);
    }
  });

  corpusTest('strict refuses each bad one, and lax each that is not well-formed', () => {
    const bad = vectors('cbor-wg/bad.cbor').map((vector) => hex(vector.get('encoded')));
    const accepted = (way, conformance) =>
      bad.filter((input) => verdict(() => way(reader(input, { conformance }))) === 'ok');
    expect(bad.length).toBeGreaterThan(40);
    expect([accepted(tokens, 'strict'), accepted(skipAll, 'strict')]).toEqual([[], []]);
    expect(accepted(tokens, 'lax')).toEqual(bad.slice(-2));
    // Skipping does not turn text into a string, so it also passes the vector that is not UTF-8.
    expect(accepted(skipAll, 'lax').slice(1)).toEqual(bad.slice(-2));
  });
});
