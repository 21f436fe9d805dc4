import fc from 'fast-check';
import { nextPath } from '../../dashboard/src/screens/account/next-path.js';

test('the path after signing in never leaves the origin', () => {
  const origin = 'https://forms.example.com';
  expect(nextPath('/app/inbox?q=a#b', origin)).toBe('/app/inbox?q=a#b');
  const part = fc.constantFrom('/', '/', '\\', '.', '..', '\t', '@', 'other.test', 'javascript:', '%2f', '[');
  fc.assert(
    fc.property(
      fc.array(part, { maxLength: 6 }),
      (parts) => new URL(nextPath(`/${parts.join('')}`, origin), origin).origin === origin,
    ),
    { seed: 1, numRuns: 3000 },
  );
  for (const next of [null, 'javascript:alert(1)', 'https://other.test/', '/.//other.test'])
    expect(nextPath(next, origin)).toBe('/app/');
});
