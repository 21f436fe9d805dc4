import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describeInBrowser, launchBrowser } from '../../support/browser.js';
import { send } from '../../support/http.js';
import { serveSite } from '../../support/loopback.js';
import { startSmtpServer } from '../../support/mail.js';
import { startReceiver } from '../../support/receiver.js';
import { eventually } from '../../support/scratch.js';
import { startTestServer } from '../../support/server.js';
import { LOOPBACK_ONLY } from '../../support/webhooks.js';
import { questionnaire } from './questions.js';
import { answer, press, type } from './visitor.js';

// For a longer search: ANSWER_SEED=7 ANSWER_ROUNDS=20 npm test -- whole-answers/
const RUNS = { seed: Number(process.env.ANSWER_SEED ?? 1), numRuns: Number(process.env.ANSWER_ROUNDS ?? 2) };
// Side by side, since our scripts hold each post back for three seconds.
const ROUND = fc.array(questionnaire, { minLength: 5, maxLength: 5 });
const EXTRA = 'added on the site';

// Browsers send a line break as CRLF.
const withPlainBreaks = (value) =>
  JSON.parse(JSON.stringify(value).replace(/(?<!\\)((?:\\\\)*)\\r\\n/g, '$1\\n'));

describeInBrowser(
  'what a visitor types is refused beside its field, or arrives everywhere as it was given',
  () => {
    const pages = {};
    let server, smtp, receiver, context, site, team;
    beforeAll(async () => {
      [smtp, receiver, site] = await Promise.all([startSmtpServer(), startReceiver(), serveSite(pages)]);
      server = await startTestServer({ ...LOOPBACK_ONLY, SMTP_URL: smtp.url });
      team = await server.createTeam();
      await team.post('/webhooks', { url: receiver.url });
      context = await (await launchBrowser()).newContext();
    });

    /** The snippet, pasted into a site that adds a field of its own. A site that is not UTF-8 escapes what its charset lacks. */
    async function pasted(form, { isUtf8 }, enhance = (html) => html) {
      const { code } = (await team.get(`/forms/${form.id}/snippet`)).body.data;
      const html = `<!doctype html>${enhance(code.replace('<button', `<input name="${EXTRA}"><button`))}`;
      const escaped = html.replace(/[^\0-\x7f]/gu, (character) => `&#${character.codePointAt(0)};`);
      pages[`/${form.id}`] = isUtf8
        ? html
        : Buffer.from(escaped.replace('>', '><meta charset="windows-1252">'));
      return `${site}/${form.id}`;
    }

    const isThanked = (page) => page.url().endsWith('/thanks');
    const DOORS = {
      'the hosted page': { open: (form) => form.hosted_url, hasSteps: true, isThanked },
      'the HTML snippet': { open: pasted, isThanked },
      'the embed script': {
        open: (form, given) =>
          pasted(
            form,
            given,
            (html) =>
              `${html.replace('<form', '<form data-formhold')}<script src="${server.url}/s/${form.public_id}.js"></script>`,
          ),
        isThanked: (page) => page.locator('[data-formhold-status=success]').isVisible(),
      },
    };

    /** Each mistake must be pointed out, and nothing else. The visitor corrects only what is, so the rest must survive. */
    async function fillAndSend(page, form, questions, isThrough) {
      for (const question of questions) await answer(page, question);
      const wrong = new Map(
        questions.filter(({ mistake }) => mistake).map((question) => [question.field.name, question]),
      );
      for (let names; (names = await press(page, questions, isThrough)).length > 0;) {
        expect([...wrong.keys()]).toEqual(expect.arrayContaining(names));
        expect(await team.stored(form)).toEqual([]);
        for (const name of names) {
          await type(page, name, wrong.get(name).answer.typed);
          wrong.delete(name);
        }
      }
      expect([...wrong.keys()]).toEqual([]);
    }

    async function visit(door, form, given) {
      const page = await context.newPage();
      await page.goto(await door.open(form, given));
      if (door.hasSteps) {
        const onStep = (step) => given.asked.filter(({ field }) => field.step === step);
        await fillAndSend(page, form, onStep(1), () => page.getByText('Step 2 of 2').isVisible());
        await fillAndSend(page, form, onStep(2), () => door.isThanked(page));
      } else {
        await type(page, EXTRA, given.extra);
        await fillAndSend(page, form, given.asked, () => door.isThanked(page));
      }
      await page.close();
    }

    async function expectEverywhere(form, { asked }, extra_fields) {
      const values = asked
        .filter(({ answer }) => !answer.file)
        .map(({ field, answer }) => [field.name, answer.stored]);
      const files = asked.filter(({ answer }) => answer.file).map(({ answer }) => answer.file);
      const whole = {
        payload: Object.fromEntries(values),
        extra_fields,
        ignored_fields: [],
        files: files.map(({ name }) => name),
      };
      const essence = ({ payload, extra_fields, ignored_fields, files }) =>
        withPlainBreaks({
          payload,
          extra_fields,
          ignored_fields,
          files: files.map((file) => file.original_name),
        });
      const shown = [
        ...asked.map(({ field, answer }) => [field.label, answer.shown]),
        ...Object.entries(extra_fields),
      ];

      const [stored, ...others] = await team.stored(form);
      expect([essence(stored), stored.spam.reason, others]).toEqual([whole, null, []]);
      for (const [index, { content }] of files.entries())
        expect((await send(stored.files[index].signed_url)).text).toBe(content);
      const { answers } = (await team.get(`/forms/${form.id}/submissions/${stored.id}`)).body;
      expect(withPlainBreaks(answers.map(({ label, text }) => [label, text]))).toEqual(
        expect.arrayContaining(shown),
      );

      const [mail, hook] = await eventually(() => {
        const arrived = [smtp.mails, receiver.requests].map((all) =>
          all.find(({ text }) => text.includes(stored.id)),
        );
        expect(arrived).not.toContain(undefined);
        return arrived;
      });
      expect(essence(hook.body.data.submission)).toEqual(whole);
      for (const [label, text] of shown)
        expect(mail.text).toContain(`\n${label}:${text.includes('\n') ? '\n' : ' '}${text}\n`);

      const exported = (query) => team.get(`/forms/${form.id}/submissions/export?${query}`);
      expect((await exported('format=json')).body.submissions.map(essence)).toEqual([whole]);
      const [headers, cells] = withPlainBreaks(
        parse((await exported('format=csv&labels=true')).text, { bom: true }),
      );
      // An apostrophe keeps a spreadsheet from running text as a formula.
      const cellOf = (label) =>
        cells[headers.findIndex((header) => header.includes(label))].replace(/^'(?=[=+@-])/, '');
      for (const [name, text] of Object.entries(extra_fields)) expect(cellOf(name)).toBe(text);
      for (const { field, answer } of asked) {
        if (answer.file) expect(cellOf(field.label)).toContain(answer.shown);
        else expect(cellOf(field.label)).toBe(answer.chosen?.join('|') ?? answer.shown);
      }
    }

    test.each(Object.entries(DOORS))(
      'through %s',
      (_, door) =>
        fc.assert(
          fc.asyncProperty(ROUND, async (round) => {
            const visits = [];
            for (const given of round) {
              const settings = {
                schema: { fields: given.fields },
                unknown_fields: 'keep',
                notifications: { to: 'team@example.com' },
              };
              visits.push([await team.createForm(settings), given]);
            }
            await Promise.all(visits.map(([form, given]) => visit(door, form, given)));
            for (const [form, given] of visits)
              await expectEverywhere(form, given, door.hasSteps ? {} : { [EXTRA]: given.extra });
          }),
          { ...RUNS, seed: RUNS.seed + Object.values(DOORS).indexOf(door), endOnFailure: true },
        ),
      RUNS.numRuns * 60_000,
    );
  },
);
