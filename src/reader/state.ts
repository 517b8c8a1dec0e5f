import { CborAdditionalInfo, CborMajorType, Initial } from '../format/enums';
import { Fault } from '../format/fault';
import { FrameKind, type Frames } from '../format/frames';
import { cutShort, isIrregular, misplaced } from '../format/grammar';
import { byInitial, describe, infoOf, isIndefinite, MAJOR_NAMES, majorOf } from '../format/head';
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
export function isIn(state: CborReaderState, states: States): boolean {
  return ((states >> state) & 1) !== 0;
}

/** The state of an item of major type 7, by its additional information. */
export function simpleState(info: CborAdditionalInfo): CborReaderState {
  if (info === CborAdditionalInfo.AdditionalNull) return CborReaderState.Null;
  if (info === CborAdditionalInfo.AdditionalFalse || info === CborAdditionalInfo.AdditionalTrue) {
    return CborReaderState.Boolean;
  }
  if (info === CborAdditionalInfo.Additional16BitData) return CborReaderState.HalfPrecisionFloat;
  if (info === CborAdditionalInfo.Additional32BitData) return CborReaderState.SinglePrecisionFloat;
  if (info === CborAdditionalInfo.Additional64BitData) return CborReaderState.DoublePrecisionFloat;
  return CborReaderState.SimpleValue;
}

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

function itemState(initial: number): CborReaderState {
  const major = majorOf(initial);
  if (isIndefinite(initial)) {
    if (major === CborMajorType.ByteString) return CborReaderState.StartIndefiniteLengthByteString;
    if (major === CborMajorType.Utf8String) return CborReaderState.StartIndefiniteLengthTextString;
  }
  return START_STATE[major] ?? simpleState(infoOf(initial));
}

/** The state for each initial byte, or `Undefined` where that byte alone does not settle it. */
const STATE = /* @__PURE__ */ byInitial((initial) =>
  isIrregular(initial) ? CborReaderState.Undefined : itemState(initial),
);

function endState(kind: FrameKind): CborReaderState {
  if (kind === FrameKind.Array) return CborReaderState.EndArray;
  if (kind === FrameKind.Map) return CborReaderState.EndMap;
  return kind === FrameKind.ByteString
    ? CborReaderState.EndIndefiniteLengthByteString
    : CborReaderState.EndIndefiniteLengthTextString;
}

/**
 * What comes at `at` in an input that stops at `end`.
 * @throws CborContentException `truncated`, `malformed`
 */
export function stateAt(frames: Frames, bytes: Uint8Array, at: number, end: number): CborReaderState {
  if (frames.left === 0) return endState(frames.kind);
  if (at < end && frames.kind >= FrameKind.Array) {
    const state = STATE[bytes[at]];
    if (state !== CborReaderState.Undefined) return state;
  }
  return irregularStateAt(frames, bytes, at, end);
}

function irregularStateAt(frames: Frames, bytes: Uint8Array, at: number, end: number): CborReaderState {
  const tagged = at !== frames.current;
  if (at >= end && frames.depth === 0 && !tagged) return CborReaderState.Finished;
  const fault = at >= end ? cutShort(bytes, at, end) : misplaced(bytes, at, end, frames.kind, frames.left, tagged);
  if (fault !== undefined) throw explain(fault, frames, bytes);
  return bytes[at] === Initial.Break ? endState(frames.kind) : itemState(bytes[at]);
}

/** What messages call the end of a frame. */
export function endOf(kind: FrameKind): string {
  return `the end of ${MAJOR_NAMES[kind] ?? 'the input'}`;
}

/** The fault for a call that wants the item `expected` where `state` is next. */
export function unexpected(
  expected: string,
  state: CborReaderState,
  frames: Frames,
  bytes: Uint8Array,
  at: number,
): Fault {
  if (isIn(state, States.Item)) return new Fault('type-mismatch', expected, describe(bytes[at]), at);
  return new Fault('invalid-state', expected, endOf(frames.kind), at);
}

/** The fault for a call that wants the end of a `kind` of container where `state` is next. */
export function notAtEnd(
  kind: FrameKind,
  state: CborReaderState,
  frames: Frames,
  bytes: Uint8Array,
  at: number,
): Fault {
  return new Fault('invalid-state', endOf(kind), unexpected('', state, frames, bytes, at).found, at);
}
