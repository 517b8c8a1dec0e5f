import { assetNameParts } from 'cbor-reader/cardano';
import { bytes } from '../support/helpers';

test.each([
  ['', {}],
  ['526f7365', { text: 'Rose' }],
  ['000de140526f7365', { label: 222, text: 'Rose' }],
  ['000DE140', { label: 222 }],
  ['000643b0ff', { label: 100 }],
  ['0000000041', { label: 0, text: 'A' }],
  ['0ffff24041', { label: 65535, text: 'A' }],
  ['000de15041', {}],
  ['000de14141', {}],
  ['100de14041', {}],
  ['000de1', {}],
  ['c3', {}],
])('the name %s is split into its label and its text', (name, parts) => {
  expect(assetNameParts(name)).toStrictEqual(parts);
  expect(assetNameParts(bytes(name))).toStrictEqual(parts);
});

test.each(['US D', 'Ünï', 'e\u0301', '日本', '🌹', '𝒜', '“a”–b'])('%s is printable', (text) =>
  expect(assetNameParts(Buffer.from(text))).toStrictEqual({ text }),
);

test.each(
  '0 a 1b 7f 85 a0 ad 34f 61c 115f 180e 200a 200b 200d 2028 202e 2060 2066 2800 3164 e000 fe0f feff ffa0 fff9 1d173 e0041 e0100 10ffff'.split(
    ' ',
  ),
)('a name with the invisible code point %s has no text', (code) => {
  const char = String.fromCodePoint(parseInt(code, 16));
  const names = [`${char}USD`, `US${char}D`, `USD${char}`.padEnd(100, 'D')];
  expect(names.map((name) => assetNameParts(Buffer.from(name)))).toEqual([{}, {}, {}]);
});
