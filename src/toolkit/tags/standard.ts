import { LINK_TAG } from '../../core/format/cid';
import { CborTag } from '../../core/format/enums';
import { toFault } from '../../core/format/fault';
import { HEAD_SIZE, isFloat } from '../../core/format/head';
import { wrongContent } from '../../core/format/tag';
import { cidOf } from './cid';
import { dateOfDay, dateOfSeconds, dateOfText, DAY_TEXT_TAG, DAYS_TAG } from './date';
import { typedArrayOf, typedArrayTags } from './typed-array';
import { NUMBER_CHECKS, UnplacedException } from './unplaced';

type Handler = (content: unknown) => unknown;

/** A type that a tag's content must have, and its name in error messages. */
interface ContentType<T> {
  readonly name: string;
  test(content: unknown): content is T;
}

const TEXT: ContentType<string> = { name: 'a text string', test: (content) => typeof content === 'string' };
const BYTES: ContentType<Uint8Array> = { name: 'a byte string', test: (content) => content instanceof Uint8Array };
const NUMBER: ContentType<number> = { name: 'a number', test: (content) => typeof content === 'number' };
const INTEGER: ContentType<number> = {
  name: 'an integer',
  test: (content): content is number => Number.isInteger(content),
};

const SECONDS_IN_DAY = 86_400;

/** A placeholder for the offset in a handler's faults, since a handler does not know where its tag is. */
const UNKNOWN_OFFSET = 0;

function entry<T>(tag: number, type: ContentType<T>, convert: (content: T, at: number) => unknown): [number, Handler] {
  const handler: Handler = (content) => {
    try {
      if (type.test(content)) return convert(content, UNKNOWN_OFFSET);
      throw wrongContent(tag, type.name, 'another item', UNKNOWN_OFFSET);
    } catch (error) {
      throw new UnplacedException(toFault(error, UNKNOWN_OFFSET));
    }
  };
  return [tag, handler];
}

/**
 * Makes a handler reject floats. That needs the tag's bytes, since the float 1.0 and the integer 1 decode to the same
 * value.
 */
function rejectingFloats([tag, handler]: [number, Handler]): [number, Handler] {
  NUMBER_CHECKS.set(handler, (bytes, at) => {
    const isOfFloat = isFloat(bytes[at + HEAD_SIZE[bytes[at]]]);
    if (isOfFloat) throw new UnplacedException(wrongContent(tag, INTEGER.name, 'a float', UNKNOWN_OFFSET));
  });
  return [tag, handler];
}

/**
 * Tag handlers to spread into the `tags` option. Tags 0, 1, 100 and 1004 become a `Date`, tag 42 becomes a `CborCid`,
 * the tags of RFC 8746 become typed arrays, and tag 55799 is replaced by its content. A handler throws `invalid-tag` if
 * its content is invalid.
 */
export const standardTags: Readonly<Record<number, (content: unknown) => unknown>> = /* @__PURE__ */ (() =>
  Object.freeze(
    Object.fromEntries([
      entry(CborTag.DateTimeString, TEXT, dateOfText),
      entry(CborTag.UnixTimeSeconds, NUMBER, dateOfSeconds),
      rejectingFloats(entry(DAYS_TAG, INTEGER, (days, at) => dateOfSeconds(days * SECONDS_IN_DAY, at))),
      entry(DAY_TEXT_TAG, TEXT, dateOfDay),
      entry(LINK_TAG, BYTES, (content, at) => cidOf(content, false, at)),
      ...typedArrayTags().map((kind) => entry(kind.tag, BYTES, (content, at) => typedArrayOf(kind, content, at))),
      [CborTag.SelfDescribeCbor, (content: unknown) => content],
    ]),
  ))();
