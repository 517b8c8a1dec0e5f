import { toHex } from '../format/hex';
import type { Window } from '../stream/window';

/** How many bytes are shown on each side. */
const REACH = 12;

/** Two lines: the bytes around `offset`, and a mark under it. Empty if that part of the input is no longer at hand. */
export function excerpt({ bytes, end, frames: { origin } }: Window, offset: number): string {
  const at = offset - origin;
  if (at < 0) return '';
  const start = Math.max(0, at - REACH);
  const lead = `  byte ${origin + start}:`;
  const hex = toHex(bytes, start, Math.min(end, at + REACH + 1), ' ');
  return `${lead}${hex}\n${' '.repeat(lead.length + 3 * (at - start))} ^^\n`;
}
