import fc from 'fast-check';
import { compileSchema } from '../../../src/schemas/compile.js';
import { deadEnds } from '../../../src/schemas/dead-ends.js';
import { patternReach } from '../../../src/schemas/pattern-reach.js';
import { EVERY_FIELD } from '../../support/every-field.js';

const options = ['x', 'y'];
const required = true;

function warningsOf(...fields) {
  const { schema, faults } = compileSchema({ fields });
  expect([...faults]).toEqual([]);
  return deadEnds(schema, 20);
}

test('an ordinary schema has none', () => expect(warningsOf(...EVERY_FIELD.fields)).toEqual([]));

test('a schema of honeypots asks nothing', () =>
  expect(warningsOf({ name: 'a', honeypot: true })).toEqual([expect.stringContaining('only honeypots')]));

// A field, the cause, and the least change that makes it answerable.
test.each([
  [{ type: 'checkbox', options, min: 3 }, /3 choices and offers 2/, { allow_other: true }],
  [{ type: 'checkbox', options, max: 0 }, /"max" is 0/, { max: 1 }],
  [{ type: 'textarea', max: 0 }, /"max" is 0/, { max: 1 }],
  [{ type: 'file', max: 0 }, /"max" is 0/, { max: 1 }],
  [{ pattern: '^\\d{5}$', max: 4 }, /at least 5 and at most 4/, { max: 5 }],
  [{ pattern: '^(ab|c)$', min: 3 }, /at least 3 and at most 2/, { pattern: '^ab|c$' }],
  [{ type: 'email', max: 4 }, /at least 5/, { max: 5 }],
  [{ type: 'email', pattern: '^[a-z.]+$' }, /no "@"/, { pattern: '^[a-z.]+' }],
  [{ type: 'url', pattern: '^www\\.\\w+\\.com$' }, /no ":"/, { pattern: 'www\\.\\w+\\.com$' }],
  [{ type: 'tel', pattern: '^\\D+$' }, /no digit/, { pattern: '^[1-9]+$' }],
  [{ type: 'tel', min: 41 }, /at most 40/, { min: 40 }],
  [{ type: 'integer', min: -0.8, max: -0.2 }, /no whole number/, { max: 0 }],
  [{ type: 'file', min: 2, multiple: false }, /"multiple" is false/, { multiple: true }],
  [{ type: 'file', min: 21 }, /only 20 files/, { min: 20 }],
  [{ type: 'file', accept: 'images/*,*/pdf' }, /images\/\* or \*\/pdf/, { accept: 'images/*,.pdf' }],
])('nobody can answer %j', (field, cause, change) => {
  expect(warningsOf({ name: 'a', ...field })).toEqual([expect.stringMatching(cause)]);
  expect(warningsOf({ name: 'a', ...field, ...change })).toEqual([]);
});

test.each([
  [{ required }, 'empty', undefined, { required: false }],
  [{ type: 'rating' }, 'equals', 7, { max: 7 }],
  [{ type: 'date', min: '2026-01-01' }, 'equals', '2025-01-01', { min: null }],
  [{ max: 2 }, 'contains', 'abc', { max: 3 }],
  [{ type: 'consent', required }, 'equals', false, { required: false }],
  [{ type: 'consent', required }, 'empty', undefined, { type: 'boolean' }],
  [{ type: 'select', options: ['x'], required }, 'not_equals', 'x', { options }],
  [{ type: 'select', options }, 'contains', 'z', { options: ['xyz'] }],
  [{ type: 'checkbox', options }, 'contains', 'z', { allow_other: true }],
  [{ type: 'checkbox', options, required, min: 2 }, 'not_equals', 'x', { min: 1 }],
  [{ type: 'ranking', options, required }, 'not_equals', 'x', { required: false }],
  [{ type: 'integer', required, min: 1, max: 1 }, 'not_equals', 1, { max: 2 }],
])('%j never meets %s %j', (first, op, value, change) => {
  const second = { name: 'b', visible_if: { field: 'a', op, value } };
  const third = { name: 'c', visible_if: { field: 'b', op: 'filled' } };
  const fourth = { name: 'd', visible_if: { field: 'b', op: 'empty' } };
  expect(warningsOf({ name: 'a', ...first }, second, third, fourth)).toEqual([
    expect.stringContaining('"b" is never shown'),
    expect.stringContaining('"c" is never shown'),
  ]);
  expect(warningsOf({ name: 'a', ...first, ...change }, second, third, fourth)).toEqual([]);
});

test("a text that matches a pattern lies within the pattern's reach", () => {
  const of = fc.constantFrom;
  const part = of(
    'a',
    '@',
    '.',
    '[^@]',
    'a?',
    '\\w+',
    '(a|@@)',
    '(?:a@){1,2}',
    '(?=a)',
    '(?<!@)',
    '(a)\\1',
    '|',
    '$|^',
  );
  const pattern = fc.tuple(of('^', '^', ''), fc.string({ unit: part, maxLength: 3 }), of('$', '$', ''));
  let matched = 0;
  fc.assert(
    fc.property(pattern, fc.string({ unit: of('a', '@'), maxLength: 4 }), (parts, text) => {
      if (!new RegExp(parts.join(''), 'u').test(text)) return true;
      matched++;
      const { least, most, mayHold } = patternReach(parts.join(''));
      return least <= text.length && text.length <= most && [...text].every(mayHold);
    }),
    { seed: 1, numRuns: 3000 },
  );
  expect(matched).toBeGreaterThan(500);
});
