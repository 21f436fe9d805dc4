import { WelcomeService } from '../../src/welcome/welcome.service.js';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { BROWSER, send } from '../support/http.js';
import { startTestServer } from '../support/server.js';

const form = { email: 'ada@example.com', password: 'correct horse', team_name: 'Acme' };

async function firstStart() {
  const server = await startTestServer();
  return { server, link: await server.app.get(WelcomeService).link() };
}

test('the link makes one owner, once', async () => {
  const { server, link } = await firstStart();
  const answers = await Promise.all(
    ['a', 'b', 'c'].map((name) => send(link, { form: { ...form, email: `${name}@example.com` } })),
  );
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 404, 404]);
  expect(await server.sql('SELECT password_hash FROM users')).toEqual([
    { password_hash: expect.stringMatching(/^scrypt\$/) },
  ]);
  expect([(await send(link)).status, await server.app.get(WelcomeService).link()]).toEqual([404, null]);
});

test('an altered or expired link, or bad input, makes nothing', async () => {
  const { server, link } = await firstStart();
  const expired = server.runtime.keyring.sign('welcome', '', new Date(Date.now() - 1000));
  for (const url of [
    `${link}0`,
    link.replace('/welcome/1', '/welcome/2'),
    `${server.url}/welcome/${expired}`,
  ]) {
    expect((await send(url, { form })).status).toBe(404);
  }
  const answer = await send(link, {
    form: { ...form, password: 'short', team_name: '"><b>' },
    headers: BROWSER,
  });
  expect(answer.status).toBe(400);
  expect(answer.text).toMatch(
    /value="ada@example.com".*Must have 8 to 256 characters.*value="&quot;>&lt;b>"/s,
  );
  expect(await server.sql('SELECT FROM users')).toEqual([]);
});

describeInBrowser('a newcomer', () => {
  test('gets from the link to a stored submission and the dashboard', async () => {
    const { server, link } = await firstStart();
    const page = await (await launchBrowser()).newPage();
    await page.goto(link);
    for (const [name, value] of Object.entries(form)) await page.fill(`[name=${name}]`, value);
    await page.click('button');
    const token = await page.textContent('#token');
    const [thanks] = await Promise.all([page.waitForEvent('popup'), page.click('text=Send a test')]);
    expect(await thanks.textContent('h1')).toBe('Thank you');
    expect((await server.api(token).get('/submissions')).body.data).toMatchObject([
      { payload: { message: 'Hello, Formhold' } },
    ]);
    await page.getByRole('link', { name: 'Open the dashboard' }).click();
    await page.getByRole('button', { name: `Account: ${form.email}` }).waitFor();
  });
});
