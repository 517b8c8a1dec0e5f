import { fromHex } from 'cbor-reader';

/** From lists of `{ name, hex }` by kind, the inputs of the rows. `forPeers` makes a copy of the bytes for them. */
export function inputsOf(lists, forPeers) {
  const inputOf = ({ name, hex }) => {
    const bytes = fromHex(hex);
    return { name, hex, bytes, theirs: forPeers(bytes) };
  };
  return Object.fromEntries(Object.entries(lists).map(([kind, list]) => [kind, list.map(inputOf)]));
}
