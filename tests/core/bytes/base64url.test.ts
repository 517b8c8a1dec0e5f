import { toJson } from 'cbor-reader';
import { head, hex } from '../../support/helpers';

test.each([0, 1, 2, 3, 4, 5, 10_000])("toJson writes %i bytes as base64url, as Node's Buffer does", (length) => {
  const content = Buffer.from(Array.from({ length }, (_, i) => 255 - i * 37));
  expect(toJson(head(2, length) + hex(content), { bytes: 'base64url' })).toBe(`"${content.toString('base64url')}"`);
});
