// The editing that a terminal's line mode offers, without its limit on the length of a line.

const DELETE = '\x7f';
const CTRL_H = '\b';
const CTRL_U = '\x15';
const CTRL_W = '\x17';

const ERASE_COLUMN = '\b \b';

const isBlank = (character: string): boolean => character === ' ' || character === '\t';

/** Returns what to show for a character. A control character is shown in caret notation, so that it has no effect. */
function echoOf(character: string): string {
  // As one space, a tab has a known width to erase.
  if (character === '\t') return ' ';
  return character < ' ' ? `^${String.fromCharCode(character.charCodeAt(0) + 0x40)}` : character;
}

/**
 * Collects typed or pasted text. Backspace, Ctrl-W and Ctrl-U erase a character, a word and all of the current line.
 * `node:readline` does not suit, because its Ctrl-D does nothing after a paste that has no final line break.
 */
export class LineEditor {
  #finishedLines = '';
  #line: string[] = [];
  #previousKey = '';

  /** All the text so far, with `\n` as its line break. */
  get text(): string {
    return this.#finishedLines + this.#line.join('');
  }

  /** Applies one key, which is one code point, and returns the text to echo. */
  press(key: string): string {
    const completesCrLf = key === '\n' && this.#previousKey === '\r';
    this.#previousKey = key;
    switch (key) {
      case '\r':
      case '\n':
        return completesCrLf ? '' : this.#finishLine();
      case DELETE:
      case CTRL_H:
        return this.#eraseFrom(this.#line.length - 1);
      case CTRL_W:
        return this.#eraseFrom(this.#startOfLastWord());
      case CTRL_U:
        return this.#eraseFrom(0);
      default:
        this.#line.push(key);
        return echoOf(key);
    }
  }

  #finishLine(): string {
    this.#finishedLines = `${this.text}\n`;
    this.#line = [];
    return '\n';
  }

  #startOfLastWord(): number {
    let start = this.#line.length;
    while (start > 0 && isBlank(this.#line[start - 1])) start--;
    while (start > 0 && !isBlank(this.#line[start - 1])) start--;
    return start;
  }

  #eraseFrom(start: number): string {
    const shown = this.#line.splice(start).map(echoOf).join('');
    return ERASE_COLUMN.repeat([...shown].length);
  }
}
