import { bytes } from './helpers';

/** A made-up transaction. Its base64 has `+`, `/` and padding. */
export const TRANSACTION =
  `84a300818258 20${'fbefff'.repeat(10)}111100 018182581d60${'22'.repeat(28)}1a001e8480 021a00029810 a0f5a11902a263e6b0b4`.replace(
    / /g,
    '',
  );

/** The same with no metadata. */
export const CARDANO_TRANSACTION = TRANSACTION.replace('a11902a263e6b0b4', 'f6');

const raw = Buffer.from(bytes(TRANSACTION));
const envelope = JSON.stringify({ type: 'Tx ConwayEra', description: 'Zoë', cborHex: TRANSACTION }, null, 4);
const utf16 = (text) => Buffer.from(text, 'utf16le');

/** That transaction in each form that people have it, as `[name, content]`. */
export const FORMS = [
  ['raw bytes', raw],
  ['hex', TRANSACTION],
  ['upper-case hex', `${TRANSACTION.toUpperCase()}\n`],
  ['hex with 0x', `0x${TRANSACTION}`],
  ["PostgreSQL's hex", ` \\x${TRANSACTION}\n`],
  ["PostgreSQL's hex, escaped again", `\\\\x${TRANSACTION}`],
  ['hex in double quotes', `"${TRANSACTION}",\n`],
  ['hex in single quotes', `'0x${TRANSACTION}'`],
  ['hex in curly quotes', `“${TRANSACTION}”`],
  ['hex in diagnostic notation', `h'${TRANSACTION}'`],
  ['hex with spaces', TRANSACTION.replace(/../g, '$& ')],
  ['hex wrapped with CRLF', TRANSACTION.replace(/.{61}/g, '$&\r\n')],
  ['a list of 0x bytes', TRANSACTION.replace(/../g, '0x$&, ')],
  ['\\x bytes', TRANSACTION.replace(/../g, '\\x$&')],
  ['base64', raw.toString('base64')],
  ['wrapped base64', `${raw.toString('base64').replace(/.{64}/g, '$&\r\n')}\r\n`],
  ['quoted base64', `"${raw.toString('base64')}"`],
  ['base64url', raw.toString('base64url')],
  ['an envelope', envelope],
  ['an envelope with a byte-order mark and CRLF', `\ufeff${envelope.replace(/\n/g, '\r\n')}`],
  ['an envelope in a Markdown fence', `\`\`\`json\n${envelope}\n\`\`\`\n`],
  ['an envelope in Latin-1', Buffer.from(envelope, 'latin1')],
  ['an envelope in UTF-16', utf16(`\ufeff${envelope}`)],
  ['hex with a byte-order mark', `\ufeff${TRANSACTION}\r\n`],
  ['hex in UTF-16LE', utf16(`\ufeff${TRANSACTION}\r\n`)],
  ['hex in UTF-16BE', utf16(`\ufeff${TRANSACTION}\r\n`).swap16()],
  ['hex in UTF-16LE with no mark', utf16(TRANSACTION)],
  ['base64 in UTF-16BE with no mark', utf16(raw.toString('base64')).swap16()],
];
