import { LINK_TAG } from '../format/cid';
import { CborTag } from '../format/enums';
import { toFault } from '../format/fault';
import { HEAD_SIZE, isFloat } from '../format/head';
import { wrongContent } from '../format/tag';
import { cidOf } from './cid';
import { dateOfDay, dateOfSeconds, dateOfText, DAY_TEXT_TAG, DAYS_TAG } from './date';
import { typedArrayOf, typedArrayTags } from './typed-array';
import { NUMBER_CHECKS, UnplacedException } from './unplaced';

type Handler = (content: unknown) => unknown;

/** A type of content, and what messages call it. */
interface Content<T> {
  readonly name: string;
  test(content: unknown): content is T;
}

const TEXT: Content<string> = { name: 'a text string', test: (content) => typeof content === 'string' };
const BYTES: Content<Uint8Array> = { name: 'a byte string', test: (content) => content instanceof Uint8Array };
const NUMBER: Content<number> = { name: 'a number', test: (content) => typeof content === 'number' };
const INTEGER: Content<number> = {
  name: 'an integer',
  test: (content): content is number => Number.isInteger(content),
};

const SECONDS_IN_DAY = 86_400;

/** A handler does not know its offset. */
const NOWHERE = 0;

function entry<T>(tag: number, type: Content<T>, convert: (content: T, at: number) => unknown): [number, Handler] {
  const handler: Handler = (content) => {
    try {
      if (type.test(content)) return convert(content, NOWHERE);
      throw wrongContent(tag, type.name, 'another item', NOWHERE);
    } catch (error) {
      throw new UnplacedException(toFault(error, NOWHERE));
    }
  };
  return [tag, handler];
}

/** As values, the float 1.0 and the integer 1 are the same. */
function refusingFloats([tag, handler]: [number, Handler]): [number, Handler] {
  NUMBER_CHECKS.set(handler, (bytes, at) => {
    const isOfFloat = isFloat(bytes[at + HEAD_SIZE[bytes[at]]]);
    if (isOfFloat) throw new UnplacedException(wrongContent(tag, INTEGER.name, 'a float', NOWHERE));
  });
  return [tag, handler];
}

/**
 * Handlers to spread into the option `tags`. Tags 0, 1, 100 and 1004 give a `Date`, 42 a `CborCid`, those of RFC 8746 a
 * typed array, and 55799 its content. Each throws `invalid-tag` for the wrong content.
 */
export const standardTags: Readonly<Record<number, (content: unknown) => unknown>> = /* @__PURE__ */ (() =>
  Object.freeze(
    Object.fromEntries([
      entry(CborTag.DateTimeString, TEXT, dateOfText),
      entry(CborTag.UnixTimeSeconds, NUMBER, dateOfSeconds),
      refusingFloats(entry(DAYS_TAG, INTEGER, (days, at) => dateOfSeconds(days * SECONDS_IN_DAY, at))),
      entry(DAY_TEXT_TAG, TEXT, dateOfDay),
      entry(LINK_TAG, BYTES, (content, at) => cidOf(content, false, at)),
      ...typedArrayTags().map((kind) => entry(kind.tag, BYTES, (content, at) => typedArrayOf(kind, content, at))),
      [CborTag.SelfDescribeCbor, (content: unknown) => content],
    ]),
  ))();
