import { Initial } from '../format/enums';
import type { CborErrorCode } from '../format/errors';
import { Fault } from '../format/fault';
import { FrameKind, type Frames } from '../format/frames';
import { checkHead, cutShort, isIrregular, mayBreak } from '../format/grammar';
import { byInitial, describe, isFloat, isIndefinite, isString, MAJOR_NAMES, majorOf } from '../format/head';
import { explain } from '../format/path';

/** What comes next in the input. `Undefined` is never returned: the item `undefined` is a `SimpleValue`. */
export const enum CborReaderState {
  Undefined = 0,
  UnsignedInteger = 1,
  NegativeInteger = 2,
  ByteString = 3,
  StartIndefiniteLengthByteString = 4,
  EndIndefiniteLengthByteString = 5,
  TextString = 6,
  StartIndefiniteLengthTextString = 7,
  EndIndefiniteLengthTextString = 8,
  StartArray = 9,
  EndArray = 10,
  StartMap = 11,
  EndMap = 12,
  Tag = 13,
  SimpleValue = 14,
  HalfPrecisionFloat = 15,
  SinglePrecisionFloat = 16,
  DoublePrecisionFloat = 17,
  Null = 18,
  Boolean = 19,
  Finished = 20,
}

/** Sets of states, with a bit for each state. */
export const enum States {
  Unsigned = 1 << CborReaderState.UnsignedInteger,
  Negative = 1 << CborReaderState.NegativeInteger,
  Integer = Unsigned | Negative,
  DefiniteBytes = 1 << CborReaderState.ByteString,
  ChunkedBytes = 1 << CborReaderState.StartIndefiniteLengthByteString,
  Bytes = DefiniteBytes | ChunkedBytes,
  DefiniteText = 1 << CborReaderState.TextString,
  ChunkedText = 1 << CborReaderState.StartIndefiniteLengthTextString,
  Text = DefiniteText | ChunkedText,
  Array = 1 << CborReaderState.StartArray,
  Map = 1 << CborReaderState.StartMap,
  Start = Array | Map | ChunkedBytes | ChunkedText,
  Tag = 1 << CborReaderState.Tag,
  Float = (1 << CborReaderState.HalfPrecisionFloat) |
    (1 << CborReaderState.SinglePrecisionFloat) |
    (1 << CborReaderState.DoublePrecisionFloat),
  Simple = (1 << CborReaderState.SimpleValue) | (1 << CborReaderState.Null) | (1 << CborReaderState.Boolean),
  Item = Integer | Bytes | Text | Array | Map | Tag | Float | Simple,
}

/** Whether a state is one of a set. */
export const isIn = (state: CborReaderState, states: States): boolean => ((states >> state) & 1) !== 0;

/** The state that an item starts with, by its initial byte. */
export const itemState = (initial: number): CborReaderState => {
  if (isFloat(initial)) return initial - (Initial.Half - CborReaderState.HalfPrecisionFloat);
  if (initial === Initial.Null) return CborReaderState.Null;
  if (initial === Initial.False || initial === Initial.True) return CborReaderState.Boolean;
  // The state that starts a chunked string comes just after that of the same string in one piece.
  return (
    (START_STATE[majorOf(initial)] ?? CborReaderState.SimpleValue) +
    (isString(initial) && isIndefinite(initial) ? 1 : 0)
  );
};

/** The state that starts an item of each major type but the last. */
const START_STATE: readonly CborReaderState[] = [
  CborReaderState.UnsignedInteger,
  CborReaderState.NegativeInteger,
  CborReaderState.ByteString,
  CborReaderState.TextString,
  CborReaderState.StartArray,
  CborReaderState.StartMap,
  CborReaderState.Tag,
];

/** The state for each initial byte, or `Undefined` where that byte alone does not settle it. */
const STATE = /* @__PURE__ */ byInitial((initial) =>
  isIrregular(initial) ? CborReaderState.Undefined : itemState(initial),
);

/** The state that ends a frame. It comes just after the one that starts the frame, which for a string is chunked. */
export const endState = (kind: FrameKind): CborReaderState => START_STATE[kind] + (kind < FrameKind.Array ? 2 : 1);

/**
 * What comes at `at` in an input that stops at `end`.
 * @throws CborContentException `truncated`, `malformed`
 */
export const stateAt = (frames: Frames, bytes: Uint8Array, at: number, end: number): CborReaderState => {
  if (frames.left === 0) return endState(frames.kind);
  return (at < end && frames.kind >= FrameKind.Array && STATE[bytes[at]]) || irregularStateAt(frames, bytes, at, end);
};

const irregularStateAt = (frames: Frames, bytes: Uint8Array, at: number, end: number): CborReaderState => {
  const tagged = at !== frames.current;
  try {
    if (at >= end) {
      if (frames.depth || tagged) throw cutShort(bytes, at, end);
      return CborReaderState.Finished;
    }
    if (bytes[at] === Initial.Break && mayBreak(frames.kind, frames.left, tagged)) return endState(frames.kind);
    checkHead(bytes, at, end, frames.kind);
  } catch (fault) {
    throw explain(fault as Fault, frames, bytes);
  }
  return itemState(bytes[at]);
};

/** What messages call the end of a frame. */
export const endOf = (kind: FrameKind): string => `the end of ${MAJOR_NAMES[kind] ?? 'the input'}`;

/** The fault for a call that wants `expected` where `state` is next. `code` is the one to use if an item is next. */
export const unexpected = (
  expected: string,
  state: CborReaderState,
  frames: Frames,
  bytes: Uint8Array,
  at: number,
  code: CborErrorCode = 'type-mismatch',
): Fault =>
  isIn(state, States.Item)
    ? new Fault(code, expected, describe(bytes[at]), at)
    : new Fault('invalid-state', expected, endOf(frames.kind), at);
