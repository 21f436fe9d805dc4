import { execFileSync } from 'node:child_process';
import { transformSync } from 'esbuild';
import fc from 'fast-check';
import { compileSchema } from '../../src/schemas/compile.js';
import { samplePayload } from '../../src/schemas/sample.js';
import { validate } from '../../src/schemas/validate.js';
import { HTML, JSX, print, tag } from '../../src/snippets/markup.js';
import { jsKey, jsLiteral, shellWord } from '../../src/snippets/quoting.js';
import { sampleEvent, sampleForm } from '../../src/webhooks/sample-event.js';
import { EVERY_FIELD } from '../support/every-field.js';

const AWKWARD = [...'<>&"\'`\\{}$ \n\r\ta/*!é😀\u2028', '</script>', '&amp;', '${x}', '$(x)', '__proto__'];
const texts = fc.string({ unit: fc.constantFrom(...AWKWARD), minLength: 1, maxLength: 6 });
const holds = (check) => fc.assert(fc.property(texts, check), { seed: 1, numRuns: 150 });

describe('any text comes back unchanged from', () => {
  test('JavaScript', () =>
    holds((text) => {
      const code = `{ ${jsKey(text)}: ${jsLiteral(text)} }`;
      expect(code).not.toContain('<');
      expect(Object.entries(new Function(`return ${code}`)())).toEqual([[text, text]]);
    }));

  test('JSX', () =>
    holds((text) => {
      const { code } = transformSync(print(tag('p', { title: text }, text), JSX), {
        loader: 'tsx',
        jsxFactory: 'h',
      });
      const parts = new Function('h', `return ${code.replace('/* @__PURE__ */', '')}`)((...given) => given);
      expect(parts).toEqual(['p', { title: text }, text]);
    }));

  test('HTML', () =>
    holds((text) => {
      const characters = { amp: '&', lt: '<', gt: '>', quot: '"', '#10': '\n', '#13': '\r' };
      const [, ...parts] = /^<p title="([^"<\r]*)">([^<\r]*)<\/p>$/.exec(
        print(tag('p', { title: text }, text), HTML),
      );
      expect(parts.map((part) => part.replace(/&([#\w]+);/g, (_, name) => characters[name]))).toEqual([
        text,
        text,
      ]);
    }));

  test('a shell', () => {
    const words = fc.sample(texts, { seed: 1, numRuns: 300 });
    const printed = execFileSync('sh', ['-c', `printf '%s\\0' ${words.map(shellWord).join(' ')}`], {
      encoding: 'utf8',
    });
    expect(printed.split('\0').slice(0, -1)).toEqual(words);
  });
});

describe('the sample payload', () => {
  const problemsOf = (definition) => {
    const { schema, faults } = compileSchema(definition);
    expect([...faults]).toEqual([]);
    return validate(schema, { values: new Map(Object.entries(samplePayload(schema))) }).problems;
  };

  test('passes every type of field', () => expect(problemsOf(EVERY_FIELD)).toEqual([]));

  test.each([
    ['text', { pattern: '^[a-z]+$', min: 3, max: 20 }],
    ['text', { pattern: '^(?:INV|ORD)-\\d{4}(-[A-Z]{2})?$' }],
    ['text', { pattern: '^(?=.*\\d)(?=.*[A-Z]).{8,}$' }],
    ['text', { pattern: '^\\p{Lu}\\p{Ll}+$' }],
    ['text', { max: 7 }],
    ['textarea', { min: 200 }],
    ['email', { pattern: '@acme\\.com$' }],
    ['url', { pattern: '^https://' }],
    ['tel', { pattern: '^\\+49' }],
  ])('passes %s with %j', (type, validation) => {
    expect(problemsOf({ fields: [{ type, name: 'answer', required: true, validation }] })).toEqual([]);
  });

  test('stays short for a pattern that asks for billions of characters', () => {
    const { schema } = compileSchema({
      fields: [{ name: 'a', validation: { pattern: '((a{9999}){9999}){9999}' } }],
    });
    expect(samplePayload(schema).a).toHaveLength(500);
  });
});

test("a sample event follows the form's schema", () => {
  const form = { ...sampleForm('team'), schema: { fields: [{ type: 'rating', name: 'stars' }] } };
  expect(JSON.stringify(sampleEvent('submission.created', form))).toContain('"payload":{"stars":4}');
});
