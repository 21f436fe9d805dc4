import fc from 'fast-check';
import { membersOf } from '../../src/mcp/message.js';

test('members are split as JSON.parse reads them', () => {
  const objects = fc.dictionary(fc.string(), fc.jsonValue({ maxDepth: 4 }));
  const property = fc.property(objects, fc.nat(2), (object, indent) => {
    const text = JSON.stringify(object, null, indent);
    const members = membersOf(text).map(([key, source]) => [key, JSON.parse(source)]);
    expect(members).toEqual(Object.entries(JSON.parse(text)));
  });
  fc.assert(property, { seed: 1 });
});
