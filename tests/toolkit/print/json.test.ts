import { diagnose, toJson } from 'cbor-reader';
import { head, hex, outcome, text, verdict } from '../../support/helpers';

describe('toJson', () => {
  test.each([
    ['1b001fffffffffffff', '9007199254740991'],
    ['3b001fffffffffffff', '"-9007199254740992"'],
    ['82c24101c35f4101480000000000000000ff', '[1,"-18446744073709551617"]'],
    ['82c201c6c2c24101', '[{"tag":2,"value":1},{"tag":6,"value":{"tag":2,"value":1}}]'],
    ['85f93e00f98000f97e00f97c00f9fc00', '[1.5,-0,"NaN","Infinity","-Infinity"]'],
    ['85f4f5f6f7f8ff', '[false,true,null,{"simple":23},{"simple":255}]'],
    ['825f41ab41cdff7f61616122ff', '["abcd","a\\""]'],
    ['dbffffffffffffffff80', '{"tag":"18446744073709551615","value":[]}'],
    ['d87981a1426869182a', '{"tag":121,"value":[{"6869":42}]}'],
    ['a2011b0020000000000001613141ff', '{"1":"9007199254740993","1#2":"ff"}'],
    [`a4${text('a#2')}00${text('a')}01${text('a')}02${text('a#2')}03`, '{"a#2":0,"a":1,"a#3":2,"a#2#2":3}'],
    [
      'a6 7f61616162ff00 5f41abff01 c2410702 82016161 03 f93c0004 c6a1f60005',
      '{"ab":0,"ab#2":1,"7":2,"[1, \\"a\\"]":3,"1.0":4,"6({null: 0})":5}',
    ],
    ['0180', '1\n[]'],
    ['', ''],
  ])('%s is %s', (input, json) => expect(toJson(input)).toBe(json));

  test('pretty is laid out as JSON.stringify does', () => {
    const input = 'a3 6161 8201a0 6162 c680 6163 f7';
    expect(toJson(input, { pretty: true })).toBe(JSON.stringify(JSON.parse(toJson(input)), null, 2));
  });

  test('base64url is the same however the bytes are cut, in keys too', () => {
    for (const length of [0, 1, 2, 3, 4, 5000]) {
      const content = Buffer.from(Array.from({ length }, (_, i) => 251 + i * 3));
      const chunked = `5f${Array.from(content, (byte) => `41${hex([byte])}`).join('')}ff`;
      const json = toJson(`a1${chunked}82${head(2, length)}${hex(content)}${chunked}`, { bytes: 'base64url' });
      const expected = content.toString('base64url');
      expect(JSON.parse(json)).toEqual({ [expected]: [expected, expected] });
    }
  });

  test('any depth works, in keys too', () => {
    expect(toJson(`${'81'.repeat(90_000)}00`)).toHaveLength(180_001);
    expect(Object.keys(JSON.parse(toJson(`${'a1'.repeat(20_000)}${'00'.repeat(20_001)}`)))).toHaveLength(1);
  });

  test('bad text in a key has its own place', () => {
    expect(outcome(() => toJson('81a1820061ff00'))).toEqual({ code: 'invalid-utf8', offset: 4, path: '/0' });
  });
});

describe('embedded', () => {
  test.each([
    ['8243a1012644a1016178', '[<<{1: -7}>>, <<{1: "x"}>>]', '[{"embedded":{"1":-7}},{"embedded":{"1":"x"}}]'],
    ['d8184101', '24(<<1>>)', '{"tag":24,"value":{"embedded":1}}'],
    ['43814180', '<<[<<[]>>]>>', '{"embedded":[{"embedded":[]}]}'],
    ['5f41814100ff', '<<[0]>>', '{"embedded":[0]}'],
    ['5f41814118ff', "(_ h'81', h'18')", '"8118"'],
    ['84 4101 428000 4181 438161ff', "[h'01', h'8000', h'81', h'8161ff']", '["01","8000","81","8161ff"]'],
    ['c24180', "2(h'80')", '128'],
    ['a1418001', '{<<[]>>: 1}', '{"80":1}'],
  ])('%s', (input, notation, json) => {
    expect([diagnose(input, { embedded: true }), toJson(input, { embedded: true })]).toEqual([notation, json]);
  });

  const nested = (depth, wrap) => {
    const heads = [];
    for (let size = 1; heads.length < depth; size += heads.at(-1).length / 2) heads.push(wrap + head(2, size));
    return `${heads.reverse().join('')}80`;
  };

  test('each counts towards maxDepth, and takes no stack', () => {
    expect(diagnose(nested(40_000, '81'), { embedded: true })).toBe(`${'[<<'.repeat(40_000)}[]${'>>]'.repeat(40_000)}`);
    expect([6, 7].map((maxDepth) => verdict(() => toJson(nested(3, '81'), { embedded: true, maxDepth })))).toEqual([
      'too-deep',
      'ok',
    ]);
  });

  test('chunked strings inside each other are opened 16 deep', () => {
    let input = '80';
    for (let i = 0; i < 20; i++) input = `815f${head(2, input.length / 2)}${input}ff`;
    expect(diagnose(input, { embedded: true })).toMatch(/^(\[<<){16}\[\(_ h'/);
  });
});
