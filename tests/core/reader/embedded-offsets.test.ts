import { readInside, readValue } from 'cbor-reader';
import { outcome, reader } from '../../support/helpers';

// Each input embeds [0, 1], with the 1 encoded as 1801, which ctap2 rejects.
test.each([
  ['4482001801', 3],
  ['5f 4482001801 ff', 4],
  ['5f 428200 421801 ff', 5],
  ['5f 4182 4100 40 4118 4101 ff', 7],
])(
  "an error from readValue's own options in the embedded item of %s is at byte %i of the outer input",
  (input, offset) =>
    expect(outcome(() => readInside(reader(input), (inner) => readValue(inner, { conformance: 'ctap2' })))).toEqual({
      code: 'non-conforming',
      offset,
      path: '/1',
    }),
);
