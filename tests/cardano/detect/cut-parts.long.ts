// Cuts every part, and every list of parts, out of real and drawn transactions and blocks, and gives each to `--view`.
// The cutting goes by the positions in the ledger's schemas and uses only `CborReader`, so it is independent of the model.
// With the variable SHOW_COUNTS set, it prints how many cuts of each part had each outcome.
import { blake2b } from '@noble/hashes/blake2.js';
import { CborReader, CborReaderState } from 'cbor-reader';
import { command } from '../../support/command';
import { corpusBytes, corpusFiles, corpusTest, corpusText } from '../../support/corpus';
import { bytes, head, hex, pickerOf } from '../../support/helpers';
import { BUILT } from '../built';
import { drawerOf, ERAS, schemaOf, typeOf } from '../drawer';

const majorOf = (item) => parseInt(item.slice(0, 2), 16) >> 5;
const isArray = (item) => majorOf(item) === 4;
const hashOf = (data, size = 32) => hex(blake2b(bytes(data), { dkLen: size }));

/** The hex of each item in an array or a map, after any tag. */
function itemsOf(container) {
  const reader = new CborReader(container);
  if (reader.peekState() === CborReaderState.Tag) reader.readTag();
  if (reader.peekState() === CborReaderState.StartMap) reader.readStartMap();
  else reader.readStartArray();
  const items = [];
  while (reader.hasNext()) items.push(hex(reader.readEncodedValue()));
  return items;
}

const pairsOf = (map) => itemsOf(map).flatMap((item, i, all) => (i % 2 ? [] : [[item, all[i + 1]]]));
const fieldsOf = (map) =>
  Object.fromEntries(pairsOf(map).map(([key, value]) => [new CborReader(key).readInt(), value]));

function contentOf(string) {
  const reader = new CborReader(string);
  reader.tryReadTag(24);
  return hex(reader.readByteString());
}

/** Collects the distinct cuts. Each has its part, and the hash or the id that its view must have, if it has one. */
class Cutter {
  cuts = new Map();

  add(part, data, facts = {}) {
    this.cuts.set(`${part} ${data}`, { part, data, facts });
  }

  each(list, cut) {
    if (list === undefined) return;
    this.add('list', list);
    itemsOf(list).forEach(cut);
  }

  datum = (data) => this.add('datum', data, { hash: hashOf(data) });
  native = (script) => this.add('native-script', script, { hash: hashOf(`00${script}`, 28) });
  input = (input) => this.add('input', input);

  plutus = (version) => (string) => {
    const program = contentOf(string);
    const facts = { hash: hashOf(`0${version}${program}`, 28) };
    this.add('script', `820${version}${string}`, facts);
    // A drawn script is not a program in a byte string, so it has no file form.
    if (majorOf(program || '00') === 2) {
      for (const file of [string, program]) this.add(`plutus-v${version}`, file, facts);
    }
  };

  output = (output) => {
    const [address, value, datum, script] =
      majorOf(output) === 5 ? Object.values({ 2: 0, 3: 0, ...fieldsOf(output) }) : itemsOf(output);
    this.add('output', output);
    this.add('value', value);
    this.add('address', address);
    if (!isArray(address)) this.add('address', contentOf(address), { hex: contentOf(address) });
    if (datum && isArray(datum)) {
      const [kind, content] = itemsOf(datum);
      if (kind === '00') this.add('datum hash', datum, { datumHash: contentOf(content) });
      else {
        for (const form of [datum, content, contentOf(content)]) {
          this.add('datum', form, { hash: hashOf(contentOf(content)) });
        }
      }
    }
    if (script) {
      const [language, content] = itemsOf(contentOf(script));
      const hash = hashOf(language + (language === '00' ? content : contentOf(content)), 28);
      for (const form of [script, contentOf(script)]) this.add('script', form, { hash });
    }
  };

  body = (body) => {
    this.add('body', body, { id: hashOf(body) });
    const fields = isArray(body) ? itemsOf(body) : fieldsOf(body);
    for (const key of isArray(body) ? [0] : [0, 13, 18]) this.each(fields[key], this.input);
    this.each(fields[1], this.output);
    if (isArray(body)) return;
    const [inputs, outputs] = [itemsOf(fields[0]), itemsOf(fields[1])];
    if (inputs[0] && outputs[0]) {
      this.add('utxo', `82${inputs[0]}${outputs[0]}`);
      this.add('list', `8182${inputs[0]}${outputs[0]}`);
      this.add('utxos', `${head(5, 1)}${inputs[0]}${outputs[0]}`);
    }
    if (fields[16]) this.output(fields[16]);
    this.each(fields[4], (certificate) => this.add('certificate', certificate));
    if (fields[19]) this.add('votes', fields[19]);
    this.each(fields[20], (proposal) => this.add('proposal', proposal));
    this.each(fields[23], this.transaction);
  };

  witnesses = (witnesses) => {
    this.add('witnesses', witnesses);
    if (isArray(witnesses)) return;
    const fields = fieldsOf(witnesses);
    for (const key of [0, 2]) this.each(fields[key], (witness) => this.add('witnesses', witness));
    this.each(fields[1], this.native);
    [3, 6, 7].forEach((key, i) => this.each(fields[key], this.plutus(i + 1)));
    this.each(fields[4], this.datum);
    if (fields[5] && majorOf(fields[5]) === 5) {
      for (const [, value] of pairsOf(fields[5])) this.datum(itemsOf(value)[0]);
    } else this.each(fields[5], (redeemer) => this.datum(itemsOf(redeemer)[2]));
  };

  auxiliaryData = (data) => this.add('auxiliary-data', data, { hash: hashOf(data) });

  transaction = (transaction) => {
    const [body, witnesses, ...rest] = itemsOf(transaction);
    this.add('transaction', transaction, { id: hashOf(body) });
    this.body(body);
    this.witnesses(witnesses);
    rest.filter((item) => majorOf(item) !== 7).forEach(this.auxiliaryData);
  };

  block = (block) => {
    const [era, bare] = itemsOf(block);
    const [header, ...rest] = itemsOf(bare);
    const hash = hashOf(Number(era) < 2 ? `82${era}${header}` : header);
    for (const form of [block, bare]) this.add('block', form, { header: expect.objectContaining({ hash }) });
    this.add('header', header, { hash });
    if (era === '01') this.each(itemsOf(rest[0])[0], this.transaction);
    else if (era === '08') this.each(itemsOf(rest[0]).at(-3), this.transaction);
    else if (era !== '00') {
      this.each(rest[0], this.body);
      this.each(rest[1], this.witnesses);
      for (const [, data] of pairsOf(rest[2])) this.auxiliaryData(data);
    }
  };
}

const view = (data, ...flags) => command(['--view', '--from', 'hex', ...flags], { stdin: data });

/** Says what `--view` does with a cut when it is not told the part, and checks what it does when it is. */
async function outcomeOf({ part, data, facts }) {
  const guessed = await view(data);
  if (guessed.status !== 0) expect(guessed).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining('--as') });
  const taken = /^cbor-reader: took the input for [^(;]*(?:\(--as ([\w-]+)\))?/.exec(guessed.stderr)?.[1];
  if (part === 'list') return guessed.status === 1 ? 'refused' : 'wrong';
  if (part === 'datum hash') return guessed.stdout === `${JSON.stringify(facts)}\n` ? 'shown' : 'wrong';
  const named = await view(data, '--as', part);
  // The bytes of a drawn script are not a program, which is worth a warning.
  const stderr = named.stderr.replace(/^cbor-reader: warning: the script is not a Plutus program.*\n/, '');
  expect({ data, status: named.status, stderr }).toEqual({ data, status: 0, stderr: '' });
  expect({ ...JSON.parse(named.stdout) }).toMatchObject(facts);
  if (guessed.status === 1) return 'refused';
  if (guessed.stdout === named.stdout && [part, undefined].includes(taken)) return 'shown';
  return guessed.stderr.includes(`--as ${part.replace(/\d$/, '')}`) ? 'named' : 'wrong';
}

/** Returns how many cuts of each part were shown, refused, or named on standard error. None may be anything else. */
async function countOutcomes(title, { cuts }) {
  const counts = {};
  const wrong = [];
  for (const cut of cuts.values()) {
    const outcome = await outcomeOf(cut);
    if (outcome === 'wrong') wrong.push(`${cut.part} ${cut.data.slice(0, 300)}`);
    (counts[cut.part] ??= { shown: 0, refused: 0, named: 0 })[outcome]++;
  }
  if (process.env.SHOW_COUNTS) process.stderr.write(`${title}: ${JSON.stringify(counts)}\n`);
  expect(wrong).toEqual([]);
  return counts;
}

const TIMEOUT = 900_000;

test('each part of a transaction that has one of everything is shown, refused or named', async () => {
  const cutter = new Cutter();
  BUILT.forEach(cutter.transaction);
  const { certificate, proposal, output, votes } = await countOutcomes('built', cutter);
  expect([certificate, proposal, output, votes].map(({ refused, named }) => refused + named)).toEqual([0, 0, 0, 0]);
});

corpusTest(
  'each part of every real transaction and block is shown, refused or named',
  async () => {
    const cutter = new Cutter();
    for (const file of corpusFiles('cardano/tx')) cutter.transaction(corpusText(file));
    const blocks = [...corpusFiles('cardano/block'), ...corpusFiles('cardano/strays'), 'cardano/byron-boundary.block'];
    for (const file of blocks) cutter.block(corpusText(file));
    for (const chain = new CborReader(corpusBytes('cardano/chunk/01285.chunk')); chain.hasNext();) {
      cutter.block(hex(chain.readEncodedValue()));
    }
    const counts = await countOutcomes('real', cutter);
    for (const part of [
      'transaction',
      'block',
      'header',
      'body',
      'input',
      'output',
      'utxo',
      'utxos',
      'value',
      'script',
    ]) {
      expect([part, counts[part]]).toEqual([part, { shown: expect.any(Number), refused: 0, named: 0 }]);
    }
  },
  TIMEOUT,
);

corpusTest(
  'each part of transactions and blocks that are drawn from every schema is shown, refused or named',
  async () => {
    const cutter = new Cutter();
    const drawAnyBytes = drawerOf(pickerOf(Number(process.env.SEED ?? 40)));
    // The schemas say only that an address is bytes. These get the size and the first byte of a real one.
    const draw = (type) => drawAnyBytes(type).replaceAll('5839abab', '583901ab').replaceAll('581dabab', '581de1ab');
    for (const [i, era] of ERAS.entries()) {
      const schema = schemaOf(era)
        .replace(/^address = .*$/m, 'address = bytes .size 57')
        .replace(/^reward_account = .*$/m, 'reward_account = bytes .size 29');
      const [transaction, block] = ['transaction', 'block'].map((rule) => typeOf(schema, rule));
      for (let count = 0; count < 25; count++) cutter.transaction(draw(transaction));
      for (let count = 0; count < 8; count++) cutter.block(`820${i + 2}${draw(block)}`);
    }
    expect(Object.keys(await countOutcomes('drawn', cutter)).length).toBeGreaterThan(15);
  },
  TIMEOUT,
);
