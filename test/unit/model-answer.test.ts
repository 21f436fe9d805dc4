import fc from 'fast-check';
import { spamQuestion } from '../../src/enrichment/questions.js';
import { objectIn } from '../../src/enrichment/read-answer.js';

test("a model's object is read whole, whatever wraps it and whatever its strings quote", () => {
  const pieces = fc.constantFrom('a', '\n', '\t', '"', '\\', '{', '}', '</think>', '{"reply": "other"}');
  const wrappers = fc.constantFrom(
    (json) => json,
    (json) => `Here:\n\`\`\`json\n${json}\n\`\`\``,
    (json) => `<think>Maybe {"reply": "draft"}</think>${json}`,
    (json) => `Maybe {"reply": "draft"}, or "not.\n</think>\n${json}`,
    (json) => [{ type: 'reasoning', text: '{' }, json.slice(0, 5), { type: 'text', text: json.slice(5) }],
  );
  fc.assert(
    fc.property(fc.array(pieces), wrappers, (parts, wrap) => {
      const reply = parts.join('');
      const raw = `{\n"reply": "${reply.replace(/["\\]/g, '\\$&')}"\n}`;
      for (const json of [raw, JSON.stringify({ reply })]) expect(objectIn(wrap(json))).toEqual({ reply });
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each(
  [null, [null, 5], '<think>{"score": 1}', '{"score": 1}</think>No idea.'].map((content) => [content]),
)('%j holds no answer', (content) => expect(objectIn(content)).toBeUndefined());

test('a score may be a number in quotes, and nothing else', () => {
  const scores = ['0.1', ' 1 ', '', ' ', '0x1', '90', 'low', null].map(
    (score) => spamQuestion('Contact', []).read({ score })?.score,
  );
  expect(scores).toEqual([0.1, 1, ...Array(6).fill(undefined)]);
});
