import fc from 'fast-check';

/**
 * Generated questions with a visitor's answers. An answer says what the visitor does (`typed`, `chosen`, ...), what must be
 * `stored`, and how it is `shown` to a person. None of this asks the product's own readers.
 */

const WORDS = [
  ...[
    'Grüße',
    'Łukasz',
    'İstanbul',
    'Привет',
    'Ελλάδα',
    'مرحبا',
    'שלום',
    'नमस्ते',
    'สวัสดี',
    '你好',
    'こんにちは',
    '한국어',
  ],
  ...[
    'می\u200Cخواهم',
    'cafe\u0301',
    '🙂',
    '👩🏽‍🚀',
    '<b>',
    '&amp;',
    '"a"',
    "O'Neil",
    'a;b,c',
    '=1+1',
    '%41',
    'a+b',
    '{{x}}',
    '\\n',
    '007',
  ],
];
const NAMES = [
  'name',
  'action',
  'submit',
  'elements',
  '2',
  'first name',
  'größe',
  '名前',
  'a.b',
  'user[note]',
  'constructor',
];

const word = fc.constantFrom(...WORDS);
const phrase = fc.array(word, { minLength: 1, maxLength: 4 }).map((words) => words.join(' '));
const asTyped = (typed) => ({ typed, stored: typed, shown: typed });
const readAs = (typed, stored) => ({ typed, stored, shown: String(stored) });
const ofType = (type, answer, mistakes = []) =>
  fc.record({
    definition: fc.constant({ type }),
    answer,
    mistake:
      mistakes.length > 0
        ? fc.option(fc.constantFrom(...mistakes), { freq: 2, nil: undefined })
        : fc.constant(undefined),
  });

const ZEROS = ['0', '０', '٠', '۰', '०'];
const inDigitsOf = (zero, text) =>
  text.replace(/\d/g, (digit) => String.fromCodePoint(zero.codePointAt(0) + Number(digit)));
const inAnyScript = (text, stored) =>
  fc
    .tuple(text, fc.constantFrom(...ZEROS))
    .map(([plain, zero]) => readAs(inDigitsOf(zero, plain), stored(plain)));
const whole = fc.integer({ min: -5000, max: 5000 }).map(String);

// Only the server knows that these are wrong, unless the hosted page's script runs.
const withinLimits = fc.record({
  definition: fc.constant({ type: 'integer', min: 1, max: 10 }),
  answer: fc.constant(readAs('7', 7)),
  mistake: fc.constantFrom('0', '11'),
});

const typedQuestion = fc.oneof(
  { weight: 3, arbitrary: ofType('text', phrase.map(asTyped)) },
  {
    weight: 2,
    arbitrary: ofType(
      'textarea',
      fc.array(phrase, { minLength: 2, maxLength: 3 }).map((lines) => asTyped(lines.join('\n'))),
    ),
  },
  ofType(
    'email',
    fc.constantFrom(
      asTyped('Visitor@example.com'),
      asTyped("o'neil+forms@example.co.uk"),
      readAs(' visitor@example.com ', 'visitor@example.com'),
      readAs('\u200Bvisitor@example.com', 'visitor@example.com'),
    ),
    ['visitor@example', 'visitor.example.com'],
  ),
  ofType(
    'url',
    fc.constantFrom(
      asTyped('https://example.com/straße?a=1&b=2'),
      readAs('www.example.com', 'https://www.example.com'),
    ),
    ['https://https://example.com', 'my site'],
  ),
  ofType(
    'tel',
    fc.oneof(
      inAnyScript(fc.constantFrom('090-1234-5678', '+44 20 7946 0958', '202-555-0100, ext. 12'), String),
      fc.constant(readAs('\u202D+1 202 555 0100\u202C', '+1 202 555 0100')),
    ),
    ['call me'],
  ),
  {
    weight: 2,
    arbitrary: ofType(
      'number',
      inAnyScript(
        fc.tuple(whole, fc.nat(99)).map((parts) => parts.join('.')),
        (text) => Number(text) + 0,
      ),
      ['9,99', '1 000', '12 kg'],
    ),
  },
  { weight: 2, arbitrary: ofType('integer', inAnyScript(whole, Number), ['10.000', '1,500', '2.5']) },
  withinLimits,
  ofType(
    'date',
    fc.constantFrom('2028-02-29', '1999-12-31').map((date) => ({ ...asTyped(date), isPicked: true })),
  ),
  ofType(
    'time',
    fc.constantFrom('09:30', '00:00').map((time) => ({ ...asTyped(time), isPicked: true })),
  ),
);

const options = fc
  .uniqueArray(word, { minLength: 3, maxLength: 3 })
  .map((words) => words.map((text, index) => ({ value: `Option ${index + 1}`, label: text })));

const choiceQuestion = fc
  .tuple(fc.constantFrom('select', 'radio', 'checkbox', 'ranking'), options, fc.nat(2))
  .map(([type, listed, index]) => {
    const chosen = { checkbox: listed.slice(index), ranking: [listed[1], listed[0], listed[2]] }[type];
    const values = (chosen ?? [listed[index]]).map(({ value }) => value);
    const labels = (chosen ?? [listed[index]]).map(({ label }) => label);
    return {
      definition: { type, options: listed },
      answer: { chosen: labels, stored: chosen ? values : values[0], shown: labels.join(', ') },
    };
  });

const otherQuestion = fc.oneof(
  ofType(
    'boolean',
    fc.boolean().map((ticked) => ({ ticked, stored: ticked, shown: ticked ? 'Yes' : 'No' })),
  ),
  ofType('consent', fc.constant({ ticked: true, stored: true, shown: 'Yes' })),
  ...['rating', 'scale'].map((type) =>
    ofType(
      type,
      fc.integer({ min: 1, max: 5 }).map((point) => ({ point, stored: point, shown: String(point) })),
    ),
  ),
  ofType(
    'file',
    fc
      .tuple(fc.constantFrom('Lebenslauf für Łukasz', '履歴書', 'a b;c'), phrase)
      .map(([name, content]) => ({ file: { name: `${name}.txt`, content }, shown: `${name}.txt` })),
  ),
);

const question = fc.oneof({ weight: 3, arbitrary: typedQuestion }, choiceQuestion, otherQuestion);

/** A form of two steps, whose last question depends on the first, and a field that only the owner's site has. */
export const questionnaire = fc
  .record({
    first: choiceQuestion.filter(({ definition }) => ['select', 'radio'].includes(definition.type)),
    rest: fc.array(question, { minLength: 4, maxLength: 6 }),
    names: fc.shuffledSubarray(NAMES, { minLength: 7, maxLength: 7 }),
    labels: fc.array(phrase, { minLength: 7, maxLength: 7 }),
    required: fc.array(fc.boolean(), { minLength: 7, maxLength: 7 }),
    isLastShown: fc.boolean(),
    extra: phrase,
    isUtf8: fc.boolean(),
  })
  .map(({ first, rest, names, labels, required, isLastShown, extra, isUtf8 }) => {
    const questions = [first, ...rest].map(({ definition, ...others }, index) => ({
      ...others,
      field: {
        ...definition,
        name: names[index],
        label: `${index + 1}. ${labels[index]}`,
        required: required[index],
        step: index < 3 ? 1 : 2,
      },
    }));
    const last = questions.at(-1);
    last.field.visible_if = {
      field: names[0],
      op: isLastShown ? 'equals' : 'not_equals',
      value: first.answer.stored,
    };
    return {
      fields: questions.map(({ field }) => field),
      asked: isLastShown ? questions : questions.slice(0, -1),
      extra,
      isUtf8,
    };
  });
