// What the command's `--view` prints for any part of the ledger.
import { CborCursor, type CborJsonValue, type CborReader } from 'cbor-reader';
import { auxiliaryDataHash, datumHash, transactionId } from './hashes';
import type { Script } from './model/transaction';
import { readAuxiliaryData } from './read/auxiliary-data';
import { readBlock } from './read/block';
import { readAnyOutput } from './read/byron-transaction';
import { readCertificate } from './read/certificate';
import { FAMILIES } from './read/eras';
import { readProposal, readVotes } from './read/governance';
import { readAnyHeader } from './read/header';
import { readUtxo, readValue } from './read/output';
import { readScript, readTaggedScript } from './read/script';
import { type Part, seemsToBe } from './read/seems';
import { readAnyBody, readAnyTransaction } from './read/transaction';
import { readWitnessFile } from './read/witnesses';
import { show, showFields, showHeader, showTransaction } from './view';
import { showData, showScript } from './view-leaves';

/** By what the `type` of cardano-cli's envelope has, the part or the kind of script. The others go by their content. */
const ENVELOPES: readonly [RegExp, Part | Script['kind']][] = [
  [/^PlutusScriptV1$/, 'plutusV1'],
  [/^PlutusScriptV2$/, 'plutusV2'],
  [/^PlutusScriptV3$/, 'plutusV3'],
  [/^PlutusScriptV4$/, 'plutusV4'],
  [/^SimpleScript/, 'a native script'],
  [/^Certificate/, 'a certificate'],
  [/^Governance proposal/i, 'a proposal'],
  [/^Governance voting/i, 'votes'],
  [/^TxWitness/, 'witnesses'],
];

/** `items` is how many the part has, which is all that tells the era of a bare block. */
const VIEWS: Record<Part, (cursor: CborCursor, items: number) => CborJsonValue> = {
  'a transaction': (cursor) => showTransaction(readAnyTransaction(cursor)),
  'a block': (cursor) => show(readBlock(cursor)),
  'a block with no era around it': (cursor, items) => {
    const eras = FAMILIES[items] ?? FAMILIES[5]!;
    return { ...showFields(readBlock(cursor, eras[0])), era: eras.join(' or ') };
  },
  'a header': (cursor) => showHeader(readAnyHeader(cursor)),
  "a transaction's body": (cursor) => {
    const body = readAnyBody(cursor);
    return { id: transactionId({ body }), body: show(body) };
  },
  'a UTxO': (cursor) => show(readUtxo(cursor)),
  'an output': (cursor) => show(readAnyOutput(cursor)),
  'a value': (cursor) => show(readValue(cursor)),
  witnesses: (cursor) => show(readWitnessFile(cursor)),
  'auxiliary data': (cursor) => {
    const data = readAuxiliaryData(cursor);
    return { hash: auxiliaryDataHash(data), ...showFields(data) };
  },
  'a certificate': (cursor) => show(readCertificate(cursor)),
  'a proposal': (cursor) => show(readProposal(cursor)),
  votes: (cursor) => show(readVotes(cursor)),
  'a script': (cursor) => showScript(readTaggedScript(cursor)),
  'a native script': (cursor) => showScript(readScript(cursor, 'native')),
  'Plutus data': (cursor) => {
    const bytes = cursor.skip('Plutus data');
    return { hash: datumHash(bytes), data: showData(bytes) };
  },
};

/** The view of the next item. `tell` hears what it is taken for; data that is like no part is tried as a transaction. */
export function viewOfAny(reader: CborReader, envelope: string, tell: (name: string) => void): CborJsonValue {
  const { part = 'a transaction', items = 0 } = seemsToBe(reader);
  const taken = ENVELOPES.find(([pattern]) => pattern.test(envelope))?.[1] ?? part;
  tell(taken in VIEWS ? taken : `a ${taken} script`);
  return CborCursor.read(reader, (cursor) =>
    taken in VIEWS ? VIEWS[taken as Part](cursor, items) : showScript(readScript(cursor, taken as Script['kind'])),
  );
}
