// The keys of a paste, on a stand-in for the terminal. terminal.long.ts uses a real one.
import { Readable } from 'node:stream';
import { Terminal } from '../../src/cli/terminal';

const ERASE = '\b \b';

/** Reads `chunks` from a terminal, and returns the text, the echo, and the order of its modes and its prompt. */
async function enter(chunks, canEcho = true) {
  const events = [];
  let [text, echoed] = ['', ''];
  const input = Readable.from(
    chunks.map((chunk) => Buffer.from(chunk)),
    { objectMode: false },
  );
  input.setRawMode = (isRaw) => events.push(isRaw ? 'raw' : 'line');
  const echo = canEcho ? { write: (shown) => (echoed += shown) } : undefined;
  for await (const piece of new Terminal(input, { write: (line) => events.push(line) }, echo).read('it')) text += piece;
  return { text, echoed, events };
}

const PROMPT = 'cbor-reader: paste it, then press Ctrl-D\n';

test.each([
  ['Ctrl-D ends the input', ['ab\x04cd'], 'ab', 'ab\n'],
  ['a closed terminal ends the input', ['ab\r'], 'ab\n', 'ab\n'],
  ['CR, LF and CR LF are each one line break', ['a\rb\nc\r', '\nd\r\r'], 'a\nb\nc\nd\n\n', 'a\nb\nc\nd\n\n'],
  ['Backspace and Ctrl-H erase a code point', ['ab😀\x7f\b'], 'a', `ab😀${ERASE}${ERASE}\n`],
  ['Backspace stops at the start of the line', ['a\r\x7f'], 'a\n', 'a\n'],
  ['Ctrl-W erases a word', ['a\tbc \x17'], 'a\t', `a bc ${ERASE.repeat(3)}\n`],
  ['Ctrl-U erases the line', ['a\rb c\x15'], 'a\n', `a\nb c${ERASE.repeat(3)}`],
  ['a control character is kept, and shown with a caret', ['\x1b[A\x01\x7f'], '\x1b[A', `^[[A^A${ERASE}${ERASE}\n`],
  ['a character may be split between reads', [[0xc3], [0xa9]], 'é', 'é\n'],
])('%s', async (_, chunks, text, echoed) =>
  expect(await enter(chunks)).toEqual({ text, echoed, events: ['raw', PROMPT, 'line'] }),
);

test('a terminal that cannot echo is read as it is', async () =>
  expect(await enter(['a\x7f\x04'], false)).toEqual({ text: 'a\x7f\x04', echoed: '', events: [PROMPT] }));
