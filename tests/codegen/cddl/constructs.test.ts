import { generate } from 'cbor-reader/cddl';
import { compile, decoderOf } from '../../support/generated';
import { verdict } from '../../support/helpers';
import { CONSTRUCTS, IN_EDITION_2 } from './constructs';

describe.each([1, 2])('in edition %d', (edition) => {
  const constructs = CONSTRUCTS.map(([schema, ...results]) => [
    schema,
    ...((edition === 2 && IN_EDITION_2[schema]) || results),
  ]);

  test.each(constructs)('%s', (schema, accepted, refused) => {
    const decode = decoderOf(schema, { edition });
    for (const [input, value] of Object.entries(accepted)) expect([input, decode(input)]).toStrictEqual([input, value]);
    for (const [input, code = 'non-conforming'] of refused.map((each) => each.split(' '))) {
      expect([input, verdict(() => decode(input))]).toEqual([input, code]);
    }
  });

  test('all of them compile in a strict project, also with hex and kept bytes', () => {
    const variants = [{ edition }, { edition, bytes: 'hex', keepBytes: ['t'] }];
    const sources = CONSTRUCTS.flatMap(([schema], i) =>
      variants.map((options, j) => [`m${i}-${j}`, generate(schema, options)]),
    );
    expect(compile(Object.fromEntries(sources))).toBe('');
  });
});
