// One work in a browser. engines.ts bundles this, and `generated` exports the generated modules.
import * as wasm from '@emurgo/cardano-serialization-lib-browser/cardano_serialization_lib_bg.js';
import * as generated from 'generated';
import { inputsOf } from './inputs';
import { measureRows } from './measure';
import { blueprintRows, cardanoRow, generatedRows, sharedRows } from './rows';

export async function main(report, work) {
  const data = inputsOf(await (await fetch('data.json')).json(), (bytes) => bytes.slice());
  const modules = { ...generated };
  const rows = [
    ...sharedRows(data),
    ...generatedRows(data, modules),
    ...blueprintRows(data, modules),
    cardanoRow(data, wasm),
  ];
  // Firefox compiles this in the background for seconds, which would disturb every other work.
  if (work === rows.at(-1).work) {
    const imports = { './cardano_serialization_lib_bg.js': wasm };
    const { instance } = await WebAssembly.instantiate(await (await fetch('library.wasm')).arrayBuffer(), imports);
    wasm.__wbg_set_wasm(instance.exports);
  }
  await measureRows(rows, work, report);
}
