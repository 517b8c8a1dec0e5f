import { CONFORMANCES } from '../core/conformance/modes';
import { BYTE_STYLES } from '../toolkit/print/json-writer';
import { FORMS } from './forms/guess';

/** The text of `--help`. */
export const HELP = `Usage: cbor-reader [options] [file | hex | -]
       cbor-reader --view [--as PART] [--text | --json | --pretty] INPUT
       cbor-reader --diff [--all] [--json] LEFT RIGHT

Prints CBOR in diagnostic notation. With no argument, or with -, it reads standard input.
The input may be raw bytes, hex, base64, a hex dump, a list of bytes, a literal of Python or psql,
PEM, a cardano-cli envelope or a JSON reply.

Options:
  --json          print JSON that drops and rounds nothing
  --bytes STYLE   write byte strings in JSON as: ${BYTE_STYLES.join(', ')}
  --pretty        indent the output (the default on a terminal)
  --embedded      open byte strings that hold CBOR
  --text          write a byte string that is printable text as 'text'
  --annotate      print a hex dump, one head a line, each explained
  --path PATH     print or check only that item: array indexes and map keys, as in /0/2
  --hex           print the item's original bytes as hex
  --check MODE    say whether the input conforms: ${CONFORMANCES.join(', ')}
  --view          print any part of Cardano's ledger as people read it, with ids, addresses and datums
  --cardano       print a Cardano transaction, or each block of a chain file, as JSON
  --diff          say why two inputs differ: the first 100 differences, or with --all every one
  --from FORM     take the input as this form: ${FORMS.join(', ')}
  --field POINTER the string in a JSON reply that holds the CBOR, as in /0/cbor
  -h, --help      print this text
  -v, --version   print the version

With --view:
  --as PART       read the input as this part, and do not detect which it is:
                  transaction, block, header, body, input, output, utxo, utxos, value, address,
                  witnesses, auxiliary-data, certificate, proposal, votes, datum, script,
                  native-script, plutus-v1, plutus-v2, plutus-v3, plutus-v4
  --text          print an outline (the default on a terminal); --json and --pretty print JSON

With a schema:
  --cddl FILE     check the input against a CDDL schema, and print it as JSON with its fields named;
                  give it again for a file that adds or replaces rules
  --blueprint FILE  the same for a Plutus blueprint, such as plutus.json
  --generate      print TypeScript deserializers for the schema
  --out FILE      with --generate, write them to that file, whole or not at all
  --verify        with --out, write nothing, and fail if the file is not what would be written
  --rule NAME     the rule to start from, if not the first; with --generate, as many as you like
  --maps FORM     give tables as: entries (pairs), map, object
  --integers number  give integers as numbers, and refuse one that a number cannot hold
  --keep-bytes NAME  give the original bytes of that rule, or of RULE.FIELD, along with its value
  --skip NAME     give only the original bytes of that rule or field, and match nothing inside it
  --convert NAME=./module.js#function  give its value to a function; only with --generate
  --rename NAME=NEW  rename a field, as RULE.FIELD, or a rule's type and functions

With --cddl:
  --edition 2     better names and values; give it for every new module
  --include DIR   look there too for what ;# import names, before CDDL_INCLUDE_PATH
  --unknown-keys ignore     let a map pass over keys that the schema does not have
  --disable-feature NAME    let what is marked .feature "NAME" match nothing
  --unchecked CONTROL       pass over that control, as in --unchecked abnf

Examples:
  cbor-reader a26161016162820203
  cbor-reader --view tx.signed
  cbor-reader --view --as datum 182a
  cbor-reader --annotate tx.signed
  cbor-reader --json --embedded tx.signed | jq .
  cbor-reader --path /0 --hex tx.signed
  cbor-reader --check dag-cbor < block.bin
  cbor-reader --cddl order.cddl --edition 2 order.cbor
  cbor-reader --cddl order.cddl --edition 2 --generate --out order.ts
  cbor-reader --blueprint plutus.json --rule OrderDatum d8799f01ff

Exit status: 0 for success, 1 for bad data or a stale file, 2 for a wrong call, a missing file or a fault in a schema.
With --diff: 0 if the inputs are the same, 1 if they differ, 2 for any trouble.
`;
