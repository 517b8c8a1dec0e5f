// A function that is given the wrong object, or hex in place of a decoded object, says what to pass.
import { readFileSync } from 'node:fs';
import * as cardano from 'cbor-reader/cardano';
import { bytes, thrown } from '../support/helpers';
import { ADDRESSES } from './built';
import { bodyWith, HEADER } from './fixtures';

const HEX = readFileSync('docs/examples/payment.hex', 'utf8').trim();
const transaction = cardano.decodeTransaction(HEX);
const block = cardano.decodeBlock(`8207 85 ${HEADER} 81${bodyWith()} 81a0 a0 80`);
const { body, witnesses, auxiliaryData } = transaction;
const REDEEMER = { purpose: 'spend', index: 0 };

const ARGUMENTS = {
  hex: HEX,
  bytes: bytes(HEX),
  undefined,
  null: null,
  number: 7,
  empty: {},
  list: [transaction],
  transaction,
  body,
  witnesses,
  auxiliaryData,
  block,
  header: block.header,
  output: body.outputs[0],
  view: cardano.viewOf(transaction),
};

const BYTES = ['hex', 'bytes'];

// Each row has a call, what its error must say, and the arguments that are not of a wrong type for it.
// prettier-ignore
const CALLS = [
  ['transactionId', cardano.transactionId, 'transaction must be the result of decodeTransaction, or { body }', ['transaction']],
  ['blockHash', cardano.blockHash, 'block must be the result of decodeBlock, or { header }', ['block']],
  ['auxiliaryDataHash', cardano.auxiliaryDataHash, "auxiliaryData must be a transaction's auxiliaryData", ['auxiliaryData', 'header']],
  ['scriptDataHash', (given) => cardano.scriptDataHash(given, {}), 'or { witnesses }', ['transaction']],
  ['effectsOf', cardano.effectsOf, 'transaction must be the result of decodeTransaction', ['transaction']],
  ['transactionBytes', cardano.transactionBytes, 'transaction must be the result of decodeTransaction', ['transaction']],
  ['metadataOf', cardano.metadataOf, 'or { auxiliaryData }', ['transaction']],
  ['signersOf', cardano.signersOf, "body must be a decoded transaction's body", ['body']],
  ['outputOf', (given) => cardano.signersOf(body, given), 'outputOf must be a function', ['undefined', 'null']],
  ["outputOf's result", (given) => cardano.signersOf(body, () => given), 'must be { address }', ['undefined', 'null', 'output']],
  ['redeemerTarget', (given) => cardano.redeemerTarget(given, REDEEMER), 'or { body }', ['transaction', 'view']],
  ["redeemerTarget's redeemer", (given) => cardano.redeemerTarget(transaction, given), 'redeemer must be { purpose, index }', []],
  ['actionText', cardano.actionText, 'action must be { txId, index }', []],
  ['assetFingerprint', cardano.assetFingerprint, 'asset must be { policyId, name }', []],
  ...['datumHash', 'keyHash', 'poolText', 'addressParts', 'addressText', 'assetNameParts'].map((name) => [name, cardano[name], 'must be hex or a Uint8Array', BYTES]),
  ['addressHex', cardano.addressHex, 'text must be a string', ['hex']],
  ['plutusDataJson', cardano.plutusDataJson, 'data must be bytes or hex', BYTES],
  ...Object.keys(cardano).filter((name) => name.startsWith('decode')).map((name) => [name, cardano[name], 'data must be bytes or hex', BYTES]),
  ...['readTransaction', 'readBlock', 'readOutput'].map((name) => [name, cardano[name], 'CborReader', []]),
];

function errorOf(call) {
  try {
    call();
    return 'no error';
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}

test.each(CALLS)('%s throws a TypeError that says what to pass', (_, call, message, skipped) => {
  const errors = Object.entries(ARGUMENTS)
    .filter(([name]) => !skipped.includes(name))
    .map(([name, given]) => [name, errorOf(() => call(given))]);
  expect(errors.filter(([, error]) => !error.startsWith('TypeError: ') || !error.includes(message))).toEqual([]);
});

test.each([
  ['scriptHash', cardano.scriptHash],
  ['drepText', cardano.drepText],
  ['committeeText', (given) => cardano.committeeText(given, 'hot')],
])('%s says what to pass, and keeps its RangeError for a value of no known kind', (_, call) => {
  for (const given of Object.values(ARGUMENTS)) {
    expect(errorOf(() => call(given))).toMatch(
      given ? /^RangeError: \w+ must be \{ kind/ : /^TypeError: \w+ must be \{ kind/,
    );
  }
});

test('an object with only the fields that a function needs is accepted', () => {
  expect(cardano.transactionId({ body: { bytes: body.bytes } })).toBe(cardano.transactionId(transaction));
  expect(cardano.auxiliaryDataHash({ bytes: auxiliaryData.bytes })).toBe(body.auxiliaryDataHash);
  expect(cardano.effectsOf({ body, isValid: true })).toEqual(cardano.effectsOf(transaction));
  expect(cardano.redeemerTarget({ body }, REDEEMER)).toEqual({ kind: 'spend', input: body.inputs[0] });
  expect([{ auxiliaryData: null }, { auxiliaryData: undefined }, { body }].map(cardano.metadataOf)).toEqual([
    {},
    {},
    {},
  ]);
});

test('effectsOf does not take a body with no isValid for an invalid transaction', () =>
  expect(() => cardano.effectsOf({ body })).toThrow(TypeError));

test('useBlake2b needs a function', () =>
  expect(cardano.useBlake2b({})).rejects.toThrow(new TypeError('create must be a function')));

test('the error for an address in Bech32 or Base58 names addressHex', () => {
  const calls = [cardano.addressParts, cardano.addressText, (address) => cardano.signersOf(body, () => ({ address }))];
  for (const text of ADDRESSES.map((address) => cardano.addressText(address.to_hex()))) {
    for (const call of calls) {
      expect(thrown(() => call(text))).toMatchObject({
        code: 'invalid-hex',
        message: expect.stringContaining('call addressHex first'),
      });
    }
  }
});
