// The built command, waiting for a paste in a real pseudo-terminal.
import { execFileSync } from 'node:child_process';
import { requireBuild } from '../support/build';

beforeAll(requireBuild);

const [CTRL_C, CTRL_D, CTRL_Z, CTRL_BACKSLASH, BACKSPACE] = ['\x03', '\x04', '\x1a', '\x1c', '\x7f'];
const PROMPT = 'cbor-reader: paste the input, then press Ctrl-D\n';
const COMMAND = `"${process.execPath}" dist/cli.js`;

/** Runs a line of shell, with core dumps off, and plays `steps` at its terminal. */
function inTerminal(line, ...steps) {
  const input = JSON.stringify({ argv: ['bash', '-c', `ulimit -c 0; ${line}`], steps });
  return JSON.parse(execFileSync('python3', ['tests/cli/in-terminal.py'], { input, encoding: 'utf8', maxBuffer: 1e8 }));
}

const prompted = { expect: 'Ctrl-D\r\n' };
const paste = (args, keys) => inTerminal(`exec ${COMMAND} ${args}`, prompted, { type: keys });
const ended = (shown, status: number | string = 0) => ({ shown, status, isRestored: true });

test.each([2045, 16_384, 500_000])('a line with the hex of %i bytes arrives whole, and is echoed', (size) => {
  const hex = `5a${size.toString(16).padStart(8, '0')}${'ab'.repeat(size)}`;
  expect(paste('--hex', hex + CTRL_D)).toEqual(ended(`${PROMPT}${hex}\n${hex}\n`));
});

test.each([
  ['Ctrl-D ends the input after a line', '--hex', `8101\r${CTRL_D}`, '8101\n8101\n'],
  ['several lines are one input', '--hex -', `83\r01\r\n02\n03${CTRL_D}`, '83\n01\n02\n03\n83010203\n'],
  ['Backspace erases', '--hex', `81é${BACKSPACE}02${CTRL_D}`, '81é\b \b02\n8102\n'],
  ['nothing is an empty input', '', CTRL_D, 'cbor-reader: the input is empty\n'],
  ['--diff reads one side', '--diff 8101 -', `8101${CTRL_D}`, '8101\nThe bytes are the same.\n'],
])('%s', (_, args, keys, shown) => expect(paste(args, keys)).toEqual(ended(PROMPT + shown)));

test('--cddl - asks for the schema, which may have a long line', () => {
  const schema = `a = [${' '.repeat(5000)}n: int]`;
  expect(paste('--cddl - 8101', schema + CTRL_D)).toEqual(
    ended(`cbor-reader: paste the schema, then press Ctrl-D\n${schema}\n{\n  "n": 1\n}\n`),
  );
});

test('the echo goes to the terminal, and not to redirected output', () => {
  const line = `${COMMAND} --hex 2>&1 | sed 's/^/piped: /'`;
  expect(inTerminal(line, { expectRaw: true }, { type: `81 01${CTRL_D}` }).shown.replace(`piped: ${PROMPT}`, '')).toBe(
    '81 01\npiped: 8101\n',
  );
});

test('input and Ctrl-D that were typed before the command started are read', () => {
  const steps = [{ type: `\r8101\r${CTRL_D}` }];
  expect(inTerminal(`read; exec ${COMMAND} --hex`, ...steps)).toEqual(ended(`\n8101\n${PROMPT}8101\n8101\n`));
});

test('a device that is redirected to the command, as a serial port is, has no keys', () => {
  const line = `stty raw -echo; exec ${COMMAND} --hex --from raw < "$TERMINAL"`;
  const steps = [{ expect: 'Ctrl-D\n' }, { type: CTRL_C + CTRL_D }, { expect: '04\n' }, { signal: 'SIGTERM' }];
  expect(inTerminal(line, ...steps).shown).toBe(`${PROMPT}03\n04\n`);
});

describe('the terminal is restored', () => {
  test('after bad data', () =>
    expect(paste('', `820${CTRL_D}`)).toEqual(ended(expect.stringContaining('820\ncbor-reader: invalid-hex'), 1)));

  test.each([
    [{ type: CTRL_C }, 'SIGINT'],
    [{ type: CTRL_BACKSLASH }, 'SIGQUIT'],
    ...['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'].map((signal) => [{ signal }, signal]),
  ])('after %j, which ends the command with %s', (step, signal) =>
    expect(inTerminal(`exec ${COMMAND}`, prompted, { type: '81' }, { expect: '81' }, step)).toEqual(
      ended(`${PROMPT}81`, signal),
    ),
  );

  test('after Ctrl-C, which also ends the script that called the command', () =>
    expect(inTerminal(`${COMMAND}; echo went on`, prompted, { type: CTRL_C })).toEqual(ended(PROMPT, 'SIGINT')));

  test('while Ctrl-Z has suspended the command, which then goes on with the same input', () => {
    const line = `set -m; before=$(stty -g); ${COMMAND} --hex; [ "$(stty -g)" = "$before" ] && echo restored; fg`;
    const steps = [prompted, { type: `81${CTRL_Z}` }, { expect: 'restored' }, { expectRaw: true }];
    expect(inTerminal(line, ...steps, { type: `02${CTRL_D}` })).toEqual(ended(expect.stringMatching(/02\n8102\n$/)));
  });
});
