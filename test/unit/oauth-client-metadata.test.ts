import fc from 'fast-check';
import { displayName, redirectMatches } from '../../src/oauth/client-metadata.js';

test('whatever stands in for a port, a redirect stays on loopback; a name stays short and visible', () => {
  const ports = fc.array(fc.constantFrom(':', '80', '@', '.', 'a', '/', '\\', '#', '?'), { maxLength: 5 });
  fc.assert(
    fc.property(ports, fc.string({ unit: 'binary', maxLength: 200 }), (parts, name) => {
      const port = parts.join('');
      expect(redirectMatches(['http://localhost/cb'], `http://localhost${port}/cb`)).toBe(
        /^(:80(80)?)?$/.test(port),
      );
      expect(
        redirectMatches(['http://localhost:1/cb', 'https://localhost:1/cb'], `http://localhost${port}/cb`),
      ).toBe(/^(:80(80)?)?$/.test(port));
      expect(redirectMatches(['https://localhost:1/cb'], `https://localhost${port}/cb`)).toBe(false);
      expect(displayName(name)).toMatch(/^[^\p{Cc}\p{Cf}]{1,100}$/u);
    }),
    { seed: 1, numRuns: 500 },
  );
});
