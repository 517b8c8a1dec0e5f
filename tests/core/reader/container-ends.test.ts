import { CborReaderState as State } from 'cbor-reader';
import { reader, verdict } from '../../support/helpers';

const KINDS = ['Array', 'Map', 'IndefiniteLengthByteString', 'IndefiniteLengthTextString'];

test.each([
  ['80', 'Array'],
  ['9fff', 'Array'],
  ['a0', 'Map'],
  ['bfff', 'Map'],
  ['5fff', 'IndefiniteLengthByteString'],
  ['7fff', 'IndefiniteLengthTextString'],
])('the end of %s has the state End%s, and no method for another kind of end consumes it', (input, kind) => {
  const from = reader(input);
  from[`readStart${kind}`]();
  expect(from.peekState()).toBe(State[`End${kind}`]);
  expect(KINDS.map((other) => verdict(() => from.clone()[`readEnd${other}`]()))).toEqual(
    KINDS.map((other) => (other === kind ? 'ok' : 'invalid-state')),
  );
});
