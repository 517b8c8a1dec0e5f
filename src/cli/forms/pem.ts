import { readBase64 } from './base64';
import { badText, replaceEach, shown, type TextForm } from './form';

const BEGIN = /^[ \t]*-----BEGIN ([ -~]{0,200}?)-----/m;

/** Reads one block of PEM (RFC 7468) with any label. Its headers and any text around it are ignored. */
export const pem: TextForm = {
  isMarked: (text) => BEGIN.test(text),

  read(text) {
    const begin = BEGIN.exec(text);
    if (!begin) throw badText('expected PEM, found no line that starts with -----BEGIN');
    const start = begin.index + begin[0].length;
    const end = text.indexOf(`-----END ${begin[1]}-----`, start);
    if (end < 0) throw badText(`expected the END line of the PEM block ${shown(begin[1])}, found none; it was cut`);
    if (text.includes('-----BEGIN ', start)) {
      throw badText('expected one block of PEM, found several; give one of them');
    }
    const body = text.slice(start, end);
    if (/^Proc-Type: 4,ENCRYPTED/m.test(body)) throw badText('the PEM block is encrypted; decrypt it first');
    return readBase64(replaceEach(body, /^[ \t]*[\w-]+:.*/gm, () => ''));
  },
};
