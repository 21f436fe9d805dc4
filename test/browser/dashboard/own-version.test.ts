import { readFile } from 'node:fs/promises';
import { describeInBrowser, launchBrowser } from '../../support/browser.js';
import { expectSoundScreen, openDashboard } from '../../support/dashboard.js';
import { formData, send } from '../../support/http.js';
import { createTeamWithMembers } from '../../support/members.js';
import { linkIn, startSmtpServer } from '../../support/mail.js';
import { eventually } from '../../support/scratch.js';
import { startTestServer } from '../../support/server.js';
import { WelcomeService } from '../../../src/welcome/welcome.service.js';

const schemaWith = (question, choice) => ({
  fields: [
    { type: 'radio', name: 'place', label: question, options: [{ value: 'r', label: choice }] },
    { type: 'boolean', name: 'car', label: 'Car' },
    { type: 'number', name: 'rate', label: 'Rate' },
    { name: 'plate', visible_if: { field: 'car', op: 'empty' } },
  ],
});

describeInBrowser('answers in the words that the visitor saw', () => {
  const owner = { email: 'ada@example.com', password: 'correct horse', team_name: 'Acme' };
  let server, smtp, browser, page, team, form;
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const answers = async () => {
    const list = page.getByRole('region', { name: 'Answers' });
    await list.waitFor();
    return (await list.locator('dt, dd').allTextContents()).join('|');
  };

  beforeAll(async () => {
    smtp = await startSmtpServer();
    [server, browser] = await Promise.all([
      startTestServer({ SMTP_URL: smtp.url, MAIL_FROM: 'forms@example.com' }),
      launchBrowser(),
    ]);
    await send(await server.app.get(WelcomeService).link(), { form: owner });
    team = await createTeamWithMembers(server);
    await team.addMember('editor', owner.email);
    form = await team.createForm({
      schema: schemaWith('Where would you work?', 'Remote'),
      unknown_fields: 'keep',
      notifications: { to: [owner.email] },
    });
    await send(form.endpoint, { json: { place: 'r', car: true, rate: 9.5 } });
    await eventually(() => expect(smtp.mails).toHaveLength(1));
    await team.put(`/forms/${form.id}`, { schema: schemaWith('Where do you live?', 'Rural') });
    await send(form.endpoint, { json: { _replyto: 'news@example.com' } });
    await send(form.endpoint, {
      multipart: formData([
        ['company', 'Initech'],
        ['photo', new File(['Hello'], 'photo.txt')],
      ]),
    });
    page = await (await browser.newContext({ locale: 'de-DE', timezoneId: 'Asia/Tokyo' })).newPage();
  }, 60_000);

  test("a notification's link opens its submission through sign-in, from another team", async () => {
    const [{ id }] = await server.sql('SELECT id FROM teams WHERE name = $1 AND id <> $2', ['Acme', team.id]);
    await page.goto(`${server.url}/app/sign-in`);
    await page.evaluate((chosen) => localStorage.setItem('formhold-team', chosen), id);
    // One row a page, so that the first page lacks the submission.
    await page.route(/submissions\?/, (route) =>
      route.continue({ url: route.request().url().replace('per_page=50', 'per_page=1') }),
    );
    await page.goto(linkIn(smtp.mails[0]));
    await page.getByLabel('Email address').fill(owner.email);
    await page.getByLabel('Password').fill(owner.password);
    await press('Sign in');
    expect(await answers()).toBe('Where would you work?|Remote|Car|Yes|Rate|9.5');
    expect(await page.locator('.inbox-row').count()).toBe(1);
    await page.getByRole('region', { name: 'Mail' }).getByText('Sent', { exact: true }).waitFor();
    await page.unroute(/submissions\?/);
  }, 60_000);

  test('exports with labels, and with the decimal mark and the clock of the browser', async () => {
    const exported = async () => {
      const [download] = await Promise.all([page.waitForEvent('download'), press('Start export')]);
      return readFile(await download.path(), 'utf8');
    };
    const at = (await team.stored(form)).at(-1).submitted_at;
    await press('Export');
    const local = await exported();
    expect(local).toMatch(/;Car;Rate;.*;Remote;Yes;"9,5";/s);
    expect(local).toContain(new Date(at).toLocaleString('sv', { timeZone: 'Asia/Tokyo' }));
    await press('Export');
    await page.getByLabel('Decimal mark').selectOption('point');
    for (const box of await page.getByRole('dialog').getByRole('checkbox').all()) await box.uncheck();
    expect(await exported()).toMatch(
      new RegExp(`place;car;.*r;true;9\\.5;.*${new Date(at).toISOString()}`, 's'),
    );
  });

  test('with a mail server, the settings say that a test was sent', async () => {
    await page.getByRole('link', { name: 'Settings', exact: true }).click();
    await press('Send a test mail');
    await page.getByText(`Test mail sent to ${owner.email}`).waitFor();
    expect(await page.getByText('This server sends no mail').count()).toBe(0);
    await page.close();
  });

  test('no row of any form is blank, and an older version is asked for once', async () => {
    page = await openDashboard(browser, server, team.user, '/members');
    const asked = [];
    page.on('request', (request) => asked.push(...(/versions\/\d+/.exec(request.url()) ?? [])));
    await page.getByRole('link', { name: 'Inbox' }).click();
    const rows = page.locator('.inbox-row button');
    await rows.filter({ hasText: /^Remote.*Yes · 9.5$/ }).waitFor();
    await rows.filter({ hasText: /^news@example.com/ }).click();
    expect(await answers()).toMatch(/^Where do you live\?\|No answer\|.*\|Reply to\|news@example.com$/);
    await press('Refresh');
    await rows.filter({ hasText: /^Initech.*Sent, but not stored: photo$/ }).click();
    await page.getByRole('heading', { name: 'Initech' }).waitFor();
    expect(await answers()).toMatch(/\|company\|Initech\|Sent, but not stored\|photo$/);
    expect(asked).toEqual(['versions/1']);
    await expectSoundScreen(page, 'inbox-extra');
  });
});
