// Whatever an era's published schema accepts, the model accepts. The data is drawn from each schema's own types.
import { decodeBlock, decodeTransaction } from 'cbor-reader/cardano';
import { compile } from 'cbor-reader/cddl';
import { corpusTest } from '../support/corpus';
import { outcome, pickerOf } from '../support/helpers';
import { drawerOf, ERAS, schemaOf, typeOf } from './drawer';

corpusTest.each([
  ['byron', 'block', decodeBlock],
  ['dijkstra', 'transaction_mempool', decodeTransaction],
  ...ERAS.flatMap((era, i) => [
    [era, 'transaction', decodeTransaction],
    [era, 'block', (input) => decodeBlock(`820${i + 2}${input}`)],
  ]),
])("%s's %s", (era, rule, decode) => {
  const schema = schemaOf(era);
  const [type, published] = [typeOf(schema, rule), compile(schema, { rules: [rule], edition: 2 })];
  const draw = drawerOf(pickerOf(Number(process.env.SEED ?? 27)));
  const inputs = Array.from({ length: 300 }, () => draw(type)).filter(
    (input) => !outcome(() => published.decode(input)).code,
  );
  expect(inputs.length).toBeGreaterThan(250);
  for (const input of inputs) expect(() => decode(input)).not.toThrow();
});
