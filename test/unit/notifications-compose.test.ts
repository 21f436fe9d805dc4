import fc from 'fast-check';
import { autoresponseMail, notificationMail } from '../../src/notifications/compose.js';
import { fillTemplate } from '../../src/notifications/template.js';
import { visitorAddress } from '../../src/submissions/visitor-address.js';
import { answersOf } from '../../src/schemas/answers.js';
import { compileSchema } from '../../src/schemas/compile.js';

const pieces = fc.constantFrom(
  '<b>',
  '</div>',
  '"',
  '&',
  '{{b}}',
  '{{form.name}}',
  '$&',
  '\r\n',
  'é',
  '😀',
  ' ',
);
const awkward = fc.array(pieces).map((parts) => `x${parts.join('')}`);
const holds = (check) => fc.assert(fc.property(awkward, check), { seed: 1 });
const content = (text) => ({
  form: { name: text, notifications: { to: [], cc: [], bcc: [], subject: '{{a}}' } },
  fields: answersOf({ a: text, [text]: 'value' }),
  files: [{ original_name: text, signed_url: 'https://example.com/files/1?a=1' }],
  hints: {},
});

test('an answer is filled in as it is, and never read as a template', () =>
  holds((a) => {
    expect(fillTemplate('{{ a }}|{{form.name}}|{{constructor}}', 'F', answersOf({ a, b: 'B' }))).toBe(
      `${a}|F|`,
    );
  }));

test('no text adds markup to a mail or a line to its subject', () => {
  const mails = (text) => [
    notificationMail(content(text), []),
    autoresponseMail(content(text), { subject: '{{a}}', body: '{{a}}' }, 'a@example.com'),
  ];
  const tags = ({ html }) => html.match(/<(?!br\/>)[^>]*>/g);
  holds((text) => {
    expect(mails(text).map(tags)).toEqual(mails('x').map(tags));
    for (const { subject } of mails(text)) expect(subject).not.toMatch(/[\r\n]/);
  });
});

test('files are links in both parts', () => {
  const { text, html } = notificationMail(content('cv.pdf'), []);
  expect(text).toContain('cv.pdf:\nhttps://example.com/files/1?a=1');
  expect(html).toContain('<a href="https://example.com/files/1?a=1">cv.pdf</a>');
});

test("the visitor's address comes from a field that is meant to hold one", () => {
  const payload = { note: 'n@example.com', email: 'none', 'Your E-mail': 'a@example.com' };
  expect(visitorAddress({ payload }, null)).toBe('a@example.com');
  expect(visitorAddress({ payload: { ...payload, 'Your E-mail': '' } }, null)).toBeNull();
  const { schema } = compileSchema({ fields: [{ name: 'from', type: 'email' }] });
  expect(visitorAddress({ payload: { ...payload, from: 'b@example.com' } }, schema)).toBe('b@example.com');
});

test.each(['email', 'E-Mail', 'your-email', 'email_address', 'contact[email]'])(
  "%s is the visitor's own address, whatever comes before it",
  (name) => {
    const payload = { friend_email: 'ben@example.com', [name]: 'visitor@example.com' };
    const { schema } = compileSchema({
      fields: Object.keys(payload).map((key) => ({ name: key, type: 'email' })),
    });
    for (const given of [null, schema])
      expect(visitorAddress({ payload }, given)).toBe('visitor@example.com');
    for (const own of ['', 'visitor@example'])
      expect(visitorAddress({ payload: { ...payload, [name]: own } }, schema)).toBeNull();
  },
);
