// Breaks text into lines, following Wadler's "A prettier printer". A group stays on one line if it fits. Otherwise each
// break that belongs directly to the group starts a new line.

export const MAX_LINE_WIDTH = 120;

/** A point at which a line may be broken. */
interface Break {
  /** The text to print if the line is not broken here. Without it, the line is always broken. */
  readonly flat?: string;
  /** If the line is broken here, `broken` ends it, and `next` starts the following line. */
  readonly broken: string;
  readonly next?: string;
}

export type Doc = string | Break | readonly Doc[] | { readonly group: Doc } | { readonly indent: Doc };

export const NEW_LINE: Break = { broken: '' };
export const LINE: Break = { flat: ' ', broken: '' };
export const SOFT_LINE: Break = { flat: '', broken: '' };

export const group = (...doc: Doc[]): Doc => ({ group: doc });
export const indent = (...doc: Doc[]): Doc => ({ indent: doc });

export const join = (docs: readonly Doc[], separator: Doc): Doc[] =>
  docs.map((doc, i) => (i > 0 ? [separator, doc] : doc));

/** A position in a list of documents. The stack holds these, so the rest of a long list costs nothing until reached. */
interface Pending {
  readonly parts: readonly Doc[];
  next: number;
  readonly depth: number;
  readonly isFlat: boolean;
}

const isList = (doc: Doc): doc is readonly Doc[] => Array.isArray(doc);

/**
 * Measures `parts` from the index `from`. Returns the columns that remain of `room` if the line goes on after them.
 * Otherwise returns whether the text fits up to the first line break.
 */
function roomAfter(parts: readonly Doc[], from: number, isFlat: boolean, room: number): number | boolean {
  let left: number | boolean = room;
  for (let i = from; i < parts.length && typeof left === 'number'; i++) {
    const doc = parts[i];
    if (typeof doc === 'string') left -= doc.length;
    else if (isList(doc)) left = roomAfter(doc, 0, isFlat, left);
    else if (!('broken' in doc)) left = roomAfter(['group' in doc ? doc.group : doc.indent], 0, isFlat, left);
    else if (!isFlat) return left >= doc.broken.length;
    else left = doc.flat === undefined ? false : left - doc.flat.length;
    if (typeof left === 'number' && left < 0) return false;
  }
  return left;
}

/** Whether a group fits on the current line, together with the text that follows it up to the next break. */
function fits(doc: Doc, rest: readonly Pending[], room: number): boolean {
  let left = roomAfter([doc], 0, true, room);
  for (let i = rest.length - 1; i >= 0 && typeof left === 'number'; i--) {
    left = roomAfter(rest[i].parts, rest[i].next, rest[i].isFlat, left);
  }
  return left !== false;
}

export function layOut(root: Doc): string {
  const lines: string[] = [];
  let line = '';
  const stack: Pending[] = [{ parts: [root], next: 0, depth: 0, isFlat: false }];
  while (stack.length > 0) {
    const top = stack[stack.length - 1];
    const { depth, isFlat } = top;
    const doc = top.parts[top.next++];
    if (doc === undefined) stack.pop();
    else if (typeof doc === 'string') line += doc;
    else if (isList(doc)) stack.push({ parts: doc, next: 0, depth, isFlat });
    else if ('indent' in doc) stack.push({ parts: [doc.indent], next: 0, depth: depth + 1, isFlat });
    else if ('group' in doc) {
      stack.push({
        parts: [doc.group],
        next: 0,
        depth,
        isFlat: isFlat || fits(doc.group, stack, MAX_LINE_WIDTH - line.length),
      });
    } else if (isFlat) line += doc.flat;
    else {
      lines.push((line + doc.broken).trimEnd());
      line = '  '.repeat(depth) + (doc.next ?? '');
    }
  }
  return [...lines, line].join('\n');
}
