import fc from 'fast-check';
import { scoreText } from '../../src/spam/heuristics.js';
import { RuleSet, sampleOf } from '../../src/spam/rules.js';

test.each([
  'test',
  'HELP!!! MY ORDER NEVER CAME!!!',
  'See https://example.com/a and https://example.org/b',
  'Здравствуйте! 你好，请问价格？ مرحبا',
  'Do you offer SEO services? We need backlinks and link building to reach the first page of Google.',
  'I have bad credit and want to refinance. Can I get a free quote, no obligation?',
  'I would like to be removed from future mailings.',
])('%s is not spam', (text) => expect(scoreText(text).reason).toBeNull());

test('any word rule finds its own word, and any text has a score', async () => {
  const words = fc.string({ unit: 'grapheme' }).filter((word) => /[\p{L}\p{P}]/u.test(word));
  const property = fc.asyncProperty(fc.oneof(words, fc.stringMatching(/^[!-~]+$/)), async (value) => {
    const rules = new RuleSet([{ type: 'word', value, action: 'block' }], 'block');
    expect(await rules.match(sampleOf([`a ${value} b`], '127.0.0.1'), null)).toBe(`word "${value}"`);
    expect(scoreText(value).score).toBeLessThan(0.5);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
