// One work in a browser. engines.ts bundles this, and `generated` exports the generated modules.
import * as cml from '@dcspark/cardano-multiplatform-lib-browser/cardano_multiplatform_lib_bg.js';
import * as wasm from '@emurgo/cardano-serialization-lib-browser/cardano_serialization_lib_bg.js';
import * as generated from 'generated';
import { indexerRows } from './indexer';
import { inputsOf } from './inputs';
import { measureRows } from './measure';
import { blueprintRows, cardanoRow, generatedRows, sharedRows } from './rows';

async function start(library, name) {
  const imports = { [`./${name}_bg.js`]: library };
  const { instance } = await WebAssembly.instantiate(await (await fetch(`${name}.wasm`)).arrayBuffer(), imports);
  library.__wbg_set_wasm(instance.exports);
}

export async function main(report, work) {
  const data = inputsOf(await (await fetch('data.json')).json(), (bytes) => bytes.slice());
  const modules = { ...generated };
  const rows = [
    ...sharedRows(data),
    ...generatedRows(data, modules),
    ...blueprintRows(data, modules),
    ...indexerRows(data, cml),
    cardanoRow(data, wasm),
  ];
  // Firefox compiles these in the background for seconds, which would disturb every other work.
  if (work === rows.at(-1).work) await start(wasm, 'cardano_serialization_lib');
  if (work.includes('indexer')) await start(cml, 'cardano_multiplatform_lib');
  await measureRows(rows, work, report);
}
