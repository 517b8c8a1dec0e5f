// One work in a browser. engines.ts bundles this, and `generated` exports the generated modules.
import * as wasm from '@emurgo/cardano-serialization-lib-browser/cardano_serialization_lib_bg.js';
import * as generated from 'generated';
import { inputsOf } from './inputs';
import { measureRows } from './measure';
import { blueprintRows, generatedRows, sharedRows } from './rows';

export async function main(report, work) {
  const data = inputsOf(await (await fetch('data.json')).json(), (bytes) => bytes.slice());
  const rows = sharedRows(data);
  const modules = { ...generated };
  if (modules.conway) {
    const imports = { './cardano_serialization_lib_bg.js': wasm };
    const { instance } = await WebAssembly.instantiate(await (await fetch('library.wasm')).arrayBuffer(), imports);
    wasm.__wbg_set_wasm(instance.exports);
    rows.push(...generatedRows(data, modules, wasm));
  }
  await measureRows([...rows, ...blueprintRows(data, modules)], work, report);
}
