import { buildSync } from 'esbuild';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { serveSite } from '../support/loopback.js';
import { startTestServer } from '../support/server.js';

describeInBrowser('a static site on another origin', () => {
  const pages = { '/': '<title>Site</title>', '/thanks': '<h1>Our own thanks</h1>' };
  let server, team, site, page;
  beforeAll(async () => {
    server = await startTestServer();
    team = await server.createTeam();
    site = await serveSite(pages);
    page = await (await launchBrowser()).newPage();
  });

  async function submit(form, attributes, extraInputs = '') {
    pages['/contact'] = `<form action="${form.endpoint}" method="post" ${attributes}><input name="Straße">
      <input type="checkbox" name="c" value="a" checked><input type="checkbox" name="c" value="b" checked>
      <input name="_gotcha" hidden>${extraInputs}<button>Send</button></form>`;
    await page.goto(`${site}/contact`);
    await page.fill('[name=Straße]', 'Grüße & 日本');
    await Promise.all([page.waitForURL((url) => url.pathname !== '/contact'), page.click('button')]);
  }

  test.each(['', 'enctype="multipart/form-data"', 'enctype="text/plain"'])(
    'posts a plain form %s',
    async (attributes) => {
      const form = await team.createForm();
      await submit(form, attributes, attributes.includes('multipart') ? '<input type="file" name="cv">' : '');
      expect(await page.textContent('h1')).toBe('Thank you');
      expect((await team.stored(form))[0].payload).toEqual({ Straße: 'Grüße & 日本', c: ['a', 'b'] });
    },
  );

  test('lands on its own thank-you page', async () => {
    await submit(
      await team.createForm(),
      '',
      '<input type="hidden" name="_next" value="/thanks?a=1&amp;b=2">',
    );
    expect([page.url(), await page.textContent('h1')]).toEqual([`${site}/thanks?a=1&b=2`, 'Our own thanks']);
  });

  test('is told why it was refused', async () => {
    await submit(await team.createForm({ allowed_domains: ['example.com'], allow_localhost: false }), '');
    expect(await page.textContent('main')).toContain(`does not take submissions from ${site}`);
  });

  test('posts with fetch, and can read errors', async () => {
    const form = await team.createForm();
    await page.goto(site);
    const post = (body) =>
      page.evaluate(
        ([url, body]) =>
          fetch(url, {
            method: 'POST',
            body,
            headers: { 'Content-Type': 'application/json', 'Idempotency-Key': body },
          }).then((answer) => answer.json()),
        [form.endpoint, body],
      );
    expect(await post('{"a":1}')).toMatchObject({ ok: true, id: (await team.stored(form))[0].id });
    expect(await post('{}')).toMatchObject({ error: 'empty_submission' });
  });

  test('uses @formspree/core', async () => {
    const bundle = { entryPoints: ['@formspree/core'], bundle: true, globalName: 'formspree', write: false };
    await page.goto(site);
    await page.addScriptTag({ content: buildSync(bundle).outputFiles[0].text });
    const submit = (publicId, fields) =>
      page.evaluate(
        ([endpoint, publicId, fields]) =>
          window.formspree
            .createClient()
            .submitForm(publicId, fields, { endpoint })
            .then((result) => (result.kind === 'success' ? result.next : result.getFormErrors()[0].code)),
        [server.url, publicId, fields],
      );

    const form = await team.createForm();
    expect(await submit(form.public_id, { a: 1 })).toBe(`${form.endpoint}/thanks`);
    expect((await team.stored(form))[0].payload).toEqual({ a: 1 });
    expect(await submit(form.public_id, {})).toBe('EMPTY');
    expect(await submit('nope', { a: 1 })).toBe('FORM_NOT_FOUND');
    expect(await submit((await team.createForm({ status: 'closed' })).public_id, { a: 1 })).toBe('INACTIVE');
    const elsewhere = await team.createForm({ allowed_domains: ['example.com'], allow_localhost: false });
    expect(await submit(elsewhere.public_id, { a: 1 })).toBe('BLOCKED');
  });

  test('Swagger UI lists the routes', async () => {
    await page.goto(`${server.url}/docs`);
    expect(await page.textContent('[data-path="/f/{public_id}"]')).toContain('/f');
  });
});
