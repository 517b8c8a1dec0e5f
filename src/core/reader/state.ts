import { isTransferred } from '../bytes/ranges';
import { Initial } from '../format/enums';
import type { CborErrorCode } from '../format/errors';
import { Fault } from '../format/fault';
import { checkHead, FrameKind, holdsChunks, isIrregular, truncatedItem } from '../format/grammar';
import { byInitial, describeAt, isIndefinite, isString, MAJOR_NAMES, majorOf } from '../format/head';
import type { Frames } from '../scan/frames';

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
  Tag = 1 << CborReaderState.Tag,
  Float = (1 << CborReaderState.HalfPrecisionFloat) |
    (1 << CborReaderState.SinglePrecisionFloat) |
    (1 << CborReaderState.DoublePrecisionFloat),
  Simple = (1 << CborReaderState.SimpleValue) | (1 << CborReaderState.Null) | (1 << CborReaderState.Boolean),
  Item = Integer | Bytes | Text | Array | Map | Tag | Float | Simple,
}

/** Whether a state is one of a set. */
export const isIn = (state: CborReaderState, states: States): boolean => ((states >> state) & 1) !== 0;

/** The state at the start of an item, for major types 0 to 6. */
const START_STATE: readonly CborReaderState[] = [
  CborReaderState.UnsignedInteger,
  CborReaderState.NegativeInteger,
  CborReaderState.ByteString,
  CborReaderState.TextString,
  CborReaderState.StartArray,
  CborReaderState.StartMap,
  CborReaderState.Tag,
];

/** Returns the state at the start of an item with this initial byte. */
export const itemState = (initial: number): CborReaderState => {
  if (initial === Initial.Half) return CborReaderState.HalfPrecisionFloat;
  if (initial === Initial.Single) return CborReaderState.SinglePrecisionFloat;
  if (initial === Initial.Double) return CborReaderState.DoublePrecisionFloat;
  if (initial === Initial.Null) return CborReaderState.Null;
  if (initial === Initial.False || initial === Initial.True) return CborReaderState.Boolean;
  const state = START_STATE[majorOf(initial)] ?? CborReaderState.SimpleValue;
  if (!isString(initial) || !isIndefinite(initial)) return state;
  return state === CborReaderState.ByteString
    ? CborReaderState.StartIndefiniteLengthByteString
    : CborReaderState.StartIndefiniteLengthTextString;
};

/** The state for each initial byte, or `Undefined` for a byte that needs more checks. */
const STATE = /* @__PURE__ */ byInitial((initial) =>
  isIrregular(initial) ? CborReaderState.Undefined : itemState(initial),
);

/** Returns the state at the end of a container of this kind. */
export const endState = (kind: FrameKind): CborReaderState => {
  if (kind === FrameKind.Array) return CborReaderState.EndArray;
  if (kind === FrameKind.Map) return CborReaderState.EndMap;
  return kind === FrameKind.ByteString
    ? CborReaderState.EndIndefiniteLengthByteString
    : CborReaderState.EndIndefiniteLengthTextString;
};

const irregularStateAt = (frames: Frames, bytes: Uint8Array, at: number, end: number): CborReaderState => {
  if (at >= end) {
    if (frames.depth === 0 && at === frames.itemStart && !isTransferred(bytes)) return CborReaderState.Finished;
    throw frames.explain(truncatedItem(bytes, at, end), bytes);
  }
  if (bytes[at] === Initial.Break && frames.mayBreakAt(at)) return endState(frames.kind);
  try {
    checkHead(bytes, at, end, frames.kind);
  } catch (fault) {
    throw frames.explain(fault as Fault, bytes);
  }
  return itemState(bytes[at]);
};

/**
 * Returns the state at offset `at`, in an input that ends at `end`.
 * @throws CborContentException `truncated`, `malformed`
 */
export const stateAt = (frames: Frames, bytes: Uint8Array, at: number, end: number): CborReaderState => {
  if (frames.left === 0) return endState(frames.kind);
  const state = at < end && !holdsChunks(frames.kind) ? STATE[bytes[at]] : CborReaderState.Undefined;
  return state !== CborReaderState.Undefined ? state : irregularStateAt(frames, bytes, at, end);
};

/** Describes the end of a container, or of the input, for a message. */
export const endOf = (kind: FrameKind): string => `the end of ${MAJOR_NAMES[kind] ?? 'the input'}`;

/**
 * Returns the fault for a call that needs `expected` where `state` is next. `code` applies if an item is next.
 * `bytes` must end where the available input does.
 */
export const unexpected = (
  expected: string,
  state: CborReaderState,
  frames: Frames,
  bytes: Uint8Array,
  at: number,
  code: CborErrorCode = 'type-mismatch',
): Fault =>
  isIn(state, States.Item)
    ? new Fault(code, expected, describeAt(bytes, at), at)
    : new Fault('invalid-state', expected, endOf(frames.kind), at);
