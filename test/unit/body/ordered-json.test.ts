import fc from 'fast-check';
import { orderedObject, parseStoredJson } from '../../../src/platform/json/ordered-json.js';
import { RUNS } from './incoming.js';

const key = fc.oneof(
  fc.nat(30).map(String),
  fc.string(),
  fc.constantFrom('__proto__', 'constructor', 'toJSON', 'then', '"1":'),
);
const entries = (value) => fc.uniqueArray(fc.tuple(key, value), { selector: ([name]) => name, maxLength: 5 });
const objectText = (pairs) => `{${pairs.map(([name, text]) => `${JSON.stringify(name)}:${text}`).join(',')}}`;
const { text } = fc.letrec((tie) => ({
  text: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(key, fc.integer(), fc.constant(null)).map((value) => JSON.stringify(value)),
    entries(tie('text')).map(objectText),
    fc.array(tie('text'), { maxLength: 3 }).map((items) => `[${items.join(',')}]`),
  ),
}));

test('an ordered object lists any keys in the given order', () => {
  fc.assert(
    fc.property(entries(fc.integer()), (pairs) => {
      expect(Object.entries(orderedObject(pairs))).toEqual(pairs);
      expect(JSON.stringify(orderedObject(pairs))).toBe(objectText(pairs));
    }),
    RUNS,
  );
});

test('keys can be added and deleted afterwards', () => {
  const object = orderedObject([
    ['b', 1],
    ['2', 2],
    ['1', 3],
  ]);
  delete object['2'];
  object.a = 4;
  expect(JSON.stringify(object)).toBe('{"b":1,"1":3,"a":4}');
});

test('stored JSON is written back as it was, at every depth', () => {
  fc.assert(
    fc.property(text, (json) => JSON.stringify(parseStoredJson(json)) === json),
    RUNS,
  );
});

test('stored JSON may have spaces, escaped keys and a megabyte of escapes', () => {
  expect(Object.keys(parseStoredJson('{"b" : 1, "\\u0031" : 2}'))).toEqual(['b', '1']);
  const json = `{"2":"${'\\n'.repeat(520_000)}","1":1}`;
  expect(JSON.stringify(parseStoredJson(json)) === json).toBe(true);
});
