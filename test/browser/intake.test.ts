import { request } from 'node:http';
import { buildSync } from 'esbuild';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { serveOnLoopback, serveSite } from '../support/loopback.js';
import { eventually } from '../support/scratch.js';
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

  describe('with a target that is too long for a header', () => {
    const target = () => `${site}/thanks?a=1&amp=;${'x'.repeat(3800)}#end`;

    test('lands there without JavaScript', async () => {
      const form = await team.createForm();
      pages['/long'] = `<form action="${form.endpoint}" method="post"><input name="a" value="1">
        <input name="_next" value="${target().replaceAll('&', '&amp;')}"><button>Send</button></form>`;
      const plain = await page.context().browser().newPage({ javaScriptEnabled: false });
      await plain.goto(`${site}/long`);
      await plain.click('button');
      await plain.getByText('Our own thanks').waitFor();
      expect(plain.url()).toBe(target());
      expect(await team.stored(form)).toHaveLength(1);
    });

    test('lands there when the answer for htmx is put into the page', async () => {
      const { endpoint } = await team.createForm();
      await page.goto(site);
      await page.evaluate(
        async ([url, _next]) => {
          const body = new URLSearchParams({ a: '1', _next });
          const answer = await fetch(url, { method: 'POST', headers: { 'HX-Request': 'true' }, body });
          document.body.insertAdjacentHTML(answer.headers.get('HX-Reswap'), await answer.text());
        },
        [endpoint, target()],
      );
      await page.getByText('Our own thanks').waitFor();
      expect(page.url()).toBe(target());
    });
  });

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

  test.each(['no-referrer', 'same-origin'])(
    'is told when its referrer policy, %s, hides it',
    async (policy) => {
      const form = await team.createForm({ allowed_domains: ['127.0.0.1'] });
      await submit(form, '', `<meta name="referrer" content="${policy}">`);
      expect(await page.textContent('main')).toMatch(new RegExp(`Referrer-Policy.*${policy}.*strict-origin`));
      expect(await team.stored(form)).toEqual([]);
      await submit(form, '', '<meta name="referrer" content="strict-origin">');
      expect(await page.textContent('h1')).toBe('Thank you');
    },
  );

  test('is told that a form without a method sent nothing', async () => {
    const form = await team.createForm();
    pages['/contact'] =
      `<form action="${form.endpoint}"><input name="name" value="Ada"><button>Send</button></form>`;
    await page.goto(`${site}/contact`);
    await page.click('button');
    expect(await page.textContent('main')).toContain('Nothing was sent');
    expect(await team.stored(form)).toEqual([]);
  });

  test('sends two posts on a double click, and one is stored', async () => {
    const form = await team.createForm();
    // A slow network: the first answer never reaches the browser, so the form is still there for the second click.
    const answered = [];
    const relay = await serveOnLoopback((incoming, outgoing) => {
      const { method, headers } = incoming;
      const onward = request(form.endpoint, { method, headers }, (answer) => {
        if (answered.push(answer.statusCode) > 1)
          answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers));
      });
      incoming.pipe(onward);
    });
    pages['/contact'] = `<form action="${relay}" method="post" enctype="multipart/form-data">
      <button style="position:fixed;inset:0;width:99px;height:99px">Send</button>
      <input name="email" value="ada@example.com"></form>`;
    await page.goto(`${site}/contact`);
    await page.mouse.click(9, 9);
    await eventually(() => expect(answered).toHaveLength(1));
    await page.mouse.click(9, 9);
    await page.waitForURL(`${form.endpoint}/thanks`);
    expect([answered, (await team.stored(form)).length]).toEqual([[303, 303], 1]);
  });

  test.each(['audio/webm', 'audio/mp4'])(
    'uploads what it records as %s to a field for audio/*',
    async (mimeType) => {
      const form = await team.createForm({
        schema: { fields: [{ name: 'voice', type: 'file', accept: ['audio/*'] }] },
      });
      await page.goto(site);
      await page.mouse.click(9, 9);
      const status = await page.evaluate(
        async ([url, mimeType]) => {
          const sound = new AudioContext();
          const [tone, microphone] = [sound.createOscillator(), sound.createMediaStreamDestination()];
          tone.connect(microphone);
          tone.start();
          const recorder = new MediaRecorder(microphone.stream, { mimeType });
          const chunks = [];
          recorder.ondataavailable = ({ data }) => {
            chunks.push(data);
            if (new Blob(chunks).size > 500) recorder.stop();
          };
          recorder.start(100);
          await new Promise((resolve) => (recorder.onstop = resolve));
          const body = new FormData();
          body.append('voice', new Blob(chunks));
          return (await fetch(url, { method: 'POST', body })).status;
        },
        [form.endpoint, mimeType],
      );
      expect([status, (await team.stored(form))[0]?.files[0].mime_type]).toEqual([200, mimeType]);
    },
  );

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
    const operations = Object.values(server.document.paths).flatMap(Object.keys);
    expect(await page.locator('.opblock').count()).toBe(operations.length);
    await page.locator('#operations-Service-Service_live button').first().click();
    await page.getByRole('button', { name: 'Try it out' }).click();
    await page.getByRole('button', { name: 'Execute' }).click();
    expect(await page.textContent('.live-responses-table tbody .response-col_status')).toBe('200');
  });
});
