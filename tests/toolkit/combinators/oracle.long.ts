// The builders against `compile`, which shares no code with them above the head decoder. Each random shape is written
// both as builders and as CDDL, and the two must agree on valid and on damaged data.
import { decodeWith, optional, readArray, readEmbedded, readHex, struct, tuple, variant } from 'cbor-reader';
import { compile } from 'cbor-reader/cddl';
import { runs, TELLING_BYTES } from '../../support/arbitraries';
import { bytes, head, hex, MODES, outcome, pickerOf, text } from '../../support/helpers';

const SHAPES = 150;
const INPUTS_PER_SHAPE = 60;

const KEYS = [0, 1, 2, 24, 256, -1, -25, 2n ** 53n, 2n ** 53n + 1n, 2n ** 64n - 1n, -(2n ** 64n), '1', '', 'id', 'é'];
/** Items that resemble the keys above, and are none of them. */
const NEAR_KEYS = ['f93c00', 'c24101', 'c601', '4131', '8101', 'f6', '61ff', text('ID'), '03'];

const pick = pickerOf(runs().seed);
const oneOf = (list) => list[pick(list.length)];
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const drawFrom = (pool) => () => pool.splice(pick(pool.length), 1)[0];
const rarely = () => pick(25) === 0;

const anyHead = (major, argument) => head(major, argument, pick(8) === 0 ? 8 : undefined);
const container = (major, parts) =>
  pick(6) === 0 ? `${hex([(major << 5) | 31])}${parts.join('')}ff` : anyHead(major, parts.length) + parts.join('');
const keyText = (key) => (typeof key === 'string' ? `"${key}"` : `${key}`);

function keyHex(key) {
  if (typeof key === 'string') return pick(8) === 0 ? `7f60${text(key)}ff` : text(key);
  return key < 0 ? anyHead(1, -1n - BigInt(key)) : anyHead(0, key);
}

const strayKey = () => (pick(2) ? oneOf(NEAR_KEYS) : keyHex(oneOf(KEYS)));

/** A shape has its CDDL type, its reader, and `draw`, which returns the hex of an item that usually matches. */
const SCALARS = [
  { type: 'uint', read: (r) => r.readUInt(), draw: () => anyHead(0, pick(300)) },
  { type: '-2147483648..2147483647', read: (r) => r.readInt32(), draw: () => anyHead(pick(2), pick(300)) },
  { type: 'bytes .size 2', read: (r) => readHex(r, 2), draw: () => oneOf(['42abcd', '5f41ab41cdff']) },
  { type: 'bool', read: (r) => r.readBoolean(), draw: () => oneOf(['f4', 'f5']) },
  {
    type: 'text / nil',
    read: (r) => (r.tryReadNull() ? null : r.readTextString()),
    draw: () => oneOf(['f6', text('é'), '60']),
  },
];

function drawSchema(options) {
  const rules = [];
  const define = (type) => `r${rules.push(`r${rules.length + 1} = ${type}`)}`;
  const readerOf = (field) => (field.isOptional ? optional(field.read) : field.read);
  const lineOf = ({ isOptional, key, type, name }) =>
    `${isOptional ? '? ' : ''}${keyText(key)}: ${type}, ; @name ${name}\n`;
  const drawField = (depth, index, isOptional) => ({ ...drawShape(depth), name: `f${index}`, isOptional });

  function drawList(depth, key?) {
    const required = pick(3);
    const fields = times(required + pick(3), (i) => drawField(depth, i, i >= required));
    const start = key === undefined ? '' : `${keyText(key)},`;
    // In CDDL, `[? a, ? b]` also matches `[b]`. A tuple's optional fields are `[? (a, ? (b))]`.
    const entries = fields.map(({ name, type, isOptional }) => `${isOptional ? '? (' : ''}${name}: ${type}, `);
    return {
      type: define(`[${start}${entries.join('')}${')'.repeat(fields.length - required)}]`),
      readers: Object.fromEntries(fields.map((field) => [field.name, readerOf(field)])),
      draw() {
        const items = fields.slice(0, required + pick(fields.length - required + 1)).map((field) => field.draw());
        if (key !== undefined) items.unshift(rarely() ? strayKey() : keyHex(key));
        if (rarely()) items.push('00');
        if (rarely()) items.pop();
        return container(4, items);
      },
    };
  }

  const CONTAINERS = [
    function drawStruct(depth) {
      const nextKey = drawFrom([...KEYS]);
      const fields = times(pick(5), (i) => ({ ...drawField(depth, i, pick(3) === 0), key: nextKey() }));
      const definitions = Object.fromEntries(fields.map((field) => [field.name, [field.key, readerOf(field)]]));
      return {
        type: define(`{\n${fields.map(lineOf).join('')}}`),
        read: struct('struct', definitions, options),
        draw() {
          const present = fields.filter((field) => (field.isOptional ? pick(2) : !rarely()));
          if (present.length && rarely()) present.push(oneOf(present));
          const pairs = present.map((field) => keyHex(field.key) + field.draw());
          if (pick(6) === 0) pairs.push(strayKey() + oneOf(SCALARS).draw());
          return container(5, times(pairs.length, drawFrom(pairs)));
        },
      };
    },
    function drawTuple(depth) {
      const list = drawList(depth);
      return { ...list, read: tuple('tuple', list.readers) };
    },
    function drawVariant(depth) {
      const cases = times(2 + pick(3), drawFrom([...KEYS])).map((key) => ({ ...drawList(depth, key), key }));
      return {
        type: define(cases.map((each) => each.type).join(' / ')),
        read: variant('variant', Object.fromEntries(cases.map((each) => [each.type, [each.key, each.readers]]))),
        draw: () => oneOf(cases).draw(),
      };
    },
    function drawArray(depth) {
      const { type, read, draw } = drawShape(depth);
      return {
        type: define(`[* ${type}]`),
        read: (r) => readArray(r, read),
        draw: () => container(4, times(pick(3), draw)),
      };
    },
    function drawEmbedded(depth) {
      const { type, read, draw } = drawShape(depth);
      const wrap = (content) => `d818${anyHead(2, content.length / 2)}${content}`;
      return {
        type: define(`#6.24(bytes .cbor ${type})`),
        read: (r) => readEmbedded(r, read),
        draw: () => wrap(draw()),
      };
    },
  ];

  function drawShape(depth) {
    if (depth > 0 && pick(2)) return oneOf(CONTAINERS)(depth - 1);
    const scalar = oneOf(SCALARS);
    return { ...scalar, type: define(scalar.type) };
  }

  const root = CONTAINERS[pick(3)](2);
  return { ...root, cddl: [`root = ${root.type}`, ...rules].join('\n') };
}

function damage(input) {
  const data = [...bytes(input)];
  data.splice(pick(data.length + 1), pick(2), ...times(pick(2), () => (pick(2) ? oneOf(TELLING_BYTES) : pick(256))));
  return hex(data);
}

/** The two sides use different codes for data that does not fit, so only the verdict and the value are compared. */
const resultOf = (result) => (result.code ? 'rejected' : result);

test.each([[{}], [{ unknownKeys: 'ignore' }]])(
  'with %j, the builders accept and return what compile does',
  (options) => {
    const counts = { accepted: 0, rejected: 0 };
    for (let shape = 0; shape < SHAPES; shape++) {
      const { cddl, read, draw } = drawSchema(options);
      const { decode } = compile(cddl, { edition: 2, bytes: 'hex', ...options });
      for (let i = 0; i < INPUTS_PER_SHAPE; i++) {
        const input = i % 2 ? damage(draw()) : draw();
        const conformance = pick(2) ? 'lax' : oneOf(MODES);
        const ours = resultOf(outcome(() => decodeWith(input, read, { conformance })));
        const compiled = outcome(() => decode(input, { conformance }));
        // In `lax`, a struct skips an unknown key that is not UTF-8, as `skipValue` does. `compile` rejects it.
        if (options.unknownKeys && conformance === 'lax' && compiled.code === 'invalid-utf8') continue;
        const theirs = resultOf(compiled);
        expect({ cddl, input, conformance, result: ours }).toStrictEqual({ cddl, input, conformance, result: theirs });
        counts[ours === 'rejected' ? 'rejected' : 'accepted']++;
      }
    }
    expect(Math.min(counts.accepted, counts.rejected)).toBeGreaterThan((SHAPES * INPUTS_PER_SHAPE) / 5);
  },
);
