// Seeded stand-ins for real data, of about its shape.
import * as dagCbor from '@ipld/dag-cbor';
import { encode } from 'cborg';
import { CID } from 'multiformats/cid';

let state = 8949;

/** A linear congruential generator: the same data on every run is all that is asked of it. */
function below(limit) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * limit);
}

const list = (length, make) => Array.from({ length }, (_, i) => make(i));
const randomBytes = (length) => Uint8Array.from(list(length, () => below(256)));
const named = (name, count, make) => list(count, (i) => ({ name: `${name}-${i}`, bytes: Buffer.from(make()) }));
const WORDS = ['chain', 'ledger', 'a', 'of', 'stake', 'über', '台帳', 'slot', 'the', 'pool', 'epoch', 'and'];
const sentence = (words) => list(words, () => WORDS[below(WORDS.length)]).join(' ');

function output() {
  const address = Uint8Array.of(0x61, ...randomBytes(28));
  const assets = new Map([[randomBytes(28), new Map(list(1 + below(3), () => [randomBytes(8), 1 + below(1000)]))]]);
  return [address, below(2) ? below(2 ** 33) : [below(2 ** 24), assets]];
}

function transaction() {
  const inputs = list(1 + below(4), () => [randomBytes(32), below(5)]);
  const body = new Map([
    [0, inputs],
    [1, list(1 + below(5), output)],
    [2, 150_000 + below(99_999)],
    [3, below(2 ** 27)],
  ]);
  const witnesses = new Map([[0, list(1 + below(2), () => [randomBytes(32), randomBytes(64)])]]);
  return [body, witnesses, true, below(3) ? null : new Map([[674, { msg: [sentence(4)] }]])];
}

function block(size) {
  const header = [
    [below(2 ** 23), below(2 ** 27), ...list(4, () => randomBytes(32)), randomBytes(80)],
    randomBytes(448),
  ];
  const all = list(size, transaction);
  return encode([6, [header, all.map(([body]) => body), all.map(([, witnesses]) => witnesses), new Map(), []]]);
}

const post = (id) => ({
  id,
  text: sentence(12),
  likes: below(500),
  reply: null,
  author: { name: sentence(2), verified: false },
});
const link = () => CID.decode(Uint8Array.of(1, 0x71, 0x12, 32, ...randomBytes(32)));

export const blocks = () => named('block', 30, () => block(below(60)));
export const transactions = () => named('transaction', 24, () => encode(transaction()));
export const chains = () => named('chain', 1, () => Buffer.concat(list(800, () => block(below(4)))));
export const POSTS_SCHEMA =
  'posts = [* {id: uint, text: text, likes: uint, reply: uint / nil, author: {name: text, verified: bool}}]';
export const posts = () => named('posts', 1, () => encode(list(3000, post)));
export const documents = () => [
  ...posts(),
  ...named('points', 1, () => encode(list(300, () => list(100, () => [below(1e9) / 7e6, below(1e9) / 7e6])))),
];
export const records = () =>
  named('record', 600, () => dagCbor.encode({ ...post(below(1e6)), links: list(below(4), link) }));
