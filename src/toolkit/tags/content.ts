import { CborMajorType } from '../../core/format/enums';
import { argumentAt, HEAD_SIZE, majorOf } from '../../core/format/head';
import { checkContentType, wrongTag } from '../../core/format/tag';

/**
 * Returns the offset of the content of the tag at `at`. Throws unless the tag is one of `tags`, and its content has the
 * type that the tag requires.
 */
export function tagContent(bytes: Uint8Array, at: number, tags: readonly number[]): number {
  const tag = majorOf(bytes[at]) === CborMajorType.Tag ? argumentAt(bytes, at) : NaN;
  if (!tags.includes(tag)) throw wrongTag(tags.join(' or '), bytes, at);
  const content = at + HEAD_SIZE[bytes[at]];
  checkContentType(tag, bytes, content, at);
  return content;
}
