import { buildSync } from 'esbuild';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { EVERY_FIELD } from '../support/every-field.js';
import { serveSite } from '../support/loopback.js';
import { eventually } from '../support/scratch.js';
import { startTestServer } from '../support/server.js';

describeInBrowser('on another origin', () => {
  const pages = {};
  let server, team, browser, site;
  beforeAll(async () => {
    [server, browser, site] = await Promise.all([startTestServer(), launchBrowser(), serveSite(pages)]);
    team = await server.createTeam();
  });
  const snippet = async (form, kind) =>
    (await team.get(`/forms/${form.id}/snippet?kind=${kind}`)).body.data.code;
  const script = (form) => `<script src="${server.url}/s/${form.public_id}.js"></script>`;

  async function open(html) {
    pages['/'] = `<!doctype html>${html}`;
    const page = await browser.newPage();
    await page.goto(site);
    return page;
  }

  async function fillAndSend(page) {
    await page.getByLabel('Code <b>{x}</b>').fill('ab123cd');
    await page.getByLabel('Email').fill('ada@example.com');
    await page.getByLabel('I agree').check();
    await page.getByLabel('Place 1').selectOption('y');
    await page.getByLabel('Place 2').selectOption('x');
    await page.getByRole('button', { name: 'Send' }).click();
  }
  const FILLED = [
    { status: 'processed', payload: { code: 'ab123cd', terms: true, news: false, order: ['y', 'x'] } },
  ];

  test.each([
    ['html', 'public'],
    ['tailwind', 'public'],
    ['html', 'private'],
  ])('the %s snippet of a %s form submits', async (kind, visibility) => {
    const { data: form, submission_token } = (
      await team.post('/forms', { name: 'A', schema: EVERY_FIELD, visibility })
    ).body;
    const page = await open((await snippet(form, kind)).replace('YOUR_SUBMISSION_TOKEN', submission_token));
    await fillAndSend(page);
    await page.waitForURL(/thanks/);
    expect(await team.stored(form)).toMatchObject(FILLED);
  });

  test.each(['html', 'tailwind', 'hosted'])(
    '%s alters and refuses nothing that the server takes',
    async (kind) => {
      const rows = [
        [{ name: 'name' }, 'Łukasz 🙂', 'Łukasz 🙂'],
        [{ name: 'mood', max: 1 }, '👍🏽', '👍🏽'],
        [{ name: 'zip', pattern: '^\\d{5}$' }, '12345 ', '12345'],
        [{ name: 'email', type: 'email' }, '\u200björg@bücher.example', 'jörg@bücher.example'],
        [{ name: 'site', type: 'url', pattern: '^https:' }, 'www.example.com', 'https://www.example.com'],
        [{ name: 'phone', type: 'tel', pattern: '^\\d+$' }, '٠٥٠١٢٣٤٥٦٧', '0501234567'],
        [{ name: 'seats', type: 'integer', min: 1 }, '１２', 12],
        [{ name: 'offset', type: 'integer' }, '-3', -3],
        [{ name: 'price', type: 'number' }, '9,99', 9.99],
      ];
      const form = await team.createForm({ schema: { fields: rows.map(([field]) => field) } });
      const page = await browser.newPage();
      if (kind !== 'hosted')
        pages['/old'] = Buffer.from(
          `<!doctype html><meta charset="windows-1252">${await snippet(form, kind)}`,
          'latin1',
        );
      await page.goto(kind === 'hosted' ? form.hosted_url : `${site}/old`);
      expect(await page.evaluate('document.characterSet')).toBe(kind === 'hosted' ? 'UTF-8' : 'windows-1252');
      for (const [{ name }, typed] of rows) await page.locator(`[name=${name}]`).pressSequentially(typed);
      const namesOf = (selector) => page.$$eval(selector, (inputs) => inputs.map(({ name }) => name));
      expect([await namesOf('input:invalid'), await namesOf('[inputmode=numeric]')]).toEqual([
        ['price'],
        ['seats'],
      ]);
      expect(await page.inputValue('[name=price]')).toBe('9,99');
      expect(await page.getAttribute('[name=price]', 'title')).toContain('a point for decimals');

      await page.fill('[name=price]', '9.99');
      await page.getByRole('button', { name: /Send|Submit/ }).click();
      await page.waitForURL(/thanks/);
      const [{ payload }] = await team.stored(form);
      expect(payload).toEqual(Object.fromEntries(rows.map(([{ name }, , stored]) => [name, stored])));
    },
  );

  test('the React snippet shows errors, then submits', async () => {
    const form = await team.createForm({ schema: EVERY_FIELD });
    const contents = `${await snippet(form, 'react')}
      import { createRoot } from 'react-dom/client';
      createRoot(document.querySelector('main')).render(<ContactForm />);`;
    const stdin = { contents, loader: 'tsx', resolveDir: process.cwd() };
    const options = { stdin, bundle: true, write: false, jsx: 'automatic', tsconfigRaw: {} };
    pages['/app.js'] = buildSync(options).outputFiles[0].text;
    const page = await open('<main></main><script src="/app.js"></script>');
    await page.selectOption('[name=topic]', 'help');
    await fillAndSend(page);
    await page.getByRole('alert').getByText('problem:').waitFor();
    await page.fill('[name=problem]', 'It broke.');
    await fillAndSend(page);
    await page.getByText('Thank you.').waitFor();
    expect(await team.stored(form)).toMatchObject(FILLED);
  });

  test('the script shows errors beside their fields, then the text for success', async () => {
    const form = await team.createForm({
      schema: { fields: [{ type: 'email', name: 'email' }, { name: 'action' }] },
    });
    const page = await open(`${script(form)}
      <form data-formhold data-formhold-success="<b>Done</b>" data-formhold-error="Not yet">
        <label>Email <input name="email" value="ada"></label><button name="action" value="join">Join</button>
      </form>`);
    await page.click('button');
    await page.getByRole('status').getByText('Not yet').waitFor();
    const noteId = await page.getAttribute('input[aria-invalid=true]:focus', 'aria-describedby');
    expect(await page.textContent(`#${noteId}`)).toMatch(/email/i);
    expect(Math.abs(Number(await page.inputValue('[name=_ts]')) - Date.now() / 1000)).toBeLessThan(60);

    await page.fill('[name=email]', 'ada@example.com');
    await page.click('button');
    await page.getByRole('status').getByText('<b>Done</b>').waitFor();
    expect(await page.locator('[aria-invalid], .formhold-field-error').count()).toBe(0);
    expect(page.url()).toBe(`${site}/`);
    expect(await team.stored(form)).toMatchObject([
      { status: 'processed', payload: { email: 'ada@example.com', action: 'join' } },
    ]);
  });

  test('the script holds back a visitor who autofills, and sends what they gave at the click', async () => {
    const form = await team.createForm();
    const page = await open(`${script(form)}
      <form data-formhold onsubmit="setTimeout(() => (this.email.disabled = true))">
        <input name="email" value="ada@example.com"><button>Go</button>
      </form>
      <script>addEventListener('load', () => document.querySelector('button').click())</script>`);
    await page.locator('[data-formhold-status=success]').waitFor();
    expect(await team.stored(form)).toMatchObject([
      { status: 'processed', payload: { email: 'ada@example.com' } },
    ]);
  });

  test('a post that is held back still arrives when the page moves on', async () => {
    const form = await team.createForm();
    pages['/next'] = '<!doctype html>Next';
    const page = await open(`${script(form)}
      <form data-formhold onsubmit="setTimeout(() => location.assign('/next'))">
        <input name="note" value="Hi"><button>Go</button>
      </form>`);
    await page.click('button');
    await eventually(async () =>
      expect(await team.stored(form)).toMatchObject([{ status: 'processed', payload: { note: 'Hi' } }]),
    );
  });

  test('the script finds a later form, and keeps its key only for a retry of the same content', async () => {
    const form = await team.createForm();
    const page = await open(`<main></main>${script(form)}${script(form)}`);
    await page.$eval(
      'main',
      (main) =>
        (main.innerHTML =
          '<form data-formhandle data-formhandle-success="Got it"><input name="note"><button>Go</button></form>'),
    );
    expect(await page.locator('[name=_gotcha]').isHidden()).toBe(true);
    expect(await page.locator('[name=_gotcha]').count()).toBe(1);

    const keys = [];
    await page.route(form.endpoint, async (route) => {
      keys.push(route.request().headers()['idempotency-key']);
      if (keys.length === 2) await route.fetch();
      await (keys.length <= 2 ? route.abort() : route.continue());
    });
    for (const [note, text] of [
      ['a', 'could not be sent'],
      ['b', 'could not be sent'],
      ['b', 'Got it'],
      ['b', 'Got it'],
    ]) {
      await page.fill('[name=note]', note);
      await page.click('button');
      await page.getByText(text).waitFor();
    }
    expect(keys.map((key) => keys.indexOf(key))).toEqual([0, 1, 1, 3]);
    expect(await team.stored(form)).toHaveLength(2);
  });

  test('the script resets a captcha, and is never cached', async () => {
    const form = await team.createForm();
    const page =
      await open(`${script(form)}<script>turnstile = { reset: () => (document.title = 'reset') }</script>
      <form data-formhold><input name="cf-turnstile-response" value="t"><button>Go</button></form>`);
    await page.click('button');
    await page.locator('[data-formhold-status=error]').waitFor();
    expect(await page.title()).toBe('reset');
    expect((await fetch(`${server.url}/s/${form.public_id}.js`)).headers.get('cache-control')).toBe(
      'no-store',
    );
  });

  test('the reference page lists the fields and copies code', async () => {
    const form = await team.createForm({ schema: EVERY_FIELD });
    const page = await browser.newPage({ permissions: ['clipboard-read', 'clipboard-write'] });
    await page.goto(form.endpoint);
    expect(await page.locator('tbody tr').count()).toBe(EVERY_FIELD.fields.length - 1);
    expect(await page.textContent('tbody small')).toBe('Code <b>{x}</b>');
    await page.click('[data-copy=curl]');
    await page.getByText('Copied').waitFor();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(await snippet(form, 'curl'));
  });
});
