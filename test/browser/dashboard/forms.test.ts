import { describeInBrowser, launchBrowser } from '../../support/browser.js';
import { expectLoadingAndErrorStates, expectSoundScreen, openDashboard } from '../../support/dashboard.js';
import { mailsTo } from '../../support/mail.js';
import { createTeamWithMembers } from '../../support/members.js';
import { startTestServer } from '../../support/server.js';

describeInBrowser('forms and their settings', () => {
  let server, team, browser, page, id;
  beforeAll(async () => {
    server = await startTestServer();
    team = await createTeamWithMembers(server);
    browser = await launchBrowser();
    page = await openDashboard(browser, server, team.user, '/forms');
  });

  const stored = async () => (await team.get(`/forms/${id}`)).body.data;
  const press = (name, within = page) => within.getByRole('button', { name, exact: true }).click();
  const section = (name) => page.getByRole('region', { name, exact: true });
  async function save(name, values, confirm = false) {
    for (const [label, value] of Object.entries(values)) {
      const input = section(name).getByLabel(new RegExp(`^${label}`));
      if (typeof value === 'boolean') await input.setChecked(value, { force: true });
      else await input.fill(value);
    }
    const answered = page.waitForResponse((response) => response.request().method() === 'PUT');
    await press('Save', section(name));
    if (confirm) await press('Save change');
    return (await answered).status();
  }

  test('creates a form, shows its code and sends a test', async () => {
    await page.getByText('No forms yet').waitFor();
    await press('New form');
    await page.getByLabel('Name').fill('Contact');
    await page.getByLabel('Collection').fill('Website');
    await page.getByLabel('Start from').selectOption('contact');
    await page.getByText(`Mail about each submission goes to ${team.user.email}`).waitFor();
    await press('Create form');
    await page.waitForURL(/frm_/);
    id = page.url().split('/').at(-1);
    await press('Send a test');
    await page.getByRole('link', { name: 'See it in the inbox' }).waitFor();
    expect(await stored()).toMatchObject({
      collection: 'Website',
      submission_count: 1,
      unknown_fields: 'keep',
      notifications: { to: [team.user.email] },
      schema: { fields: { length: 3 } },
    });
    expect(await page.getByRole('note').allTextContents()).toEqual([
      expect.stringContaining('sends no mail'),
    ]);
    await section('Activity').getByText('1 received, 0 spam').waitFor();
    await page.getByRole('slider').press('Home');
    await section('Activity').getByText('0 received, 0 spam').waitFor();
    await page.getByLabel('Kind of snippet').selectOption('curl');
    await section('Snippet').locator('pre', { hasText: 'curl' }).waitFor();
    await expectSoundScreen(page, 'overview');
  });

  test('each section saves by itself', async () => {
    await page.goto(`${server.url}/app/forms/${id}/settings`);
    await section('General').getByLabel('Name').fill('Unsaved');
    expect(await save('Domains and redirect', { 'Allowed domains': 'not a domain' })).toBe(400);
    await section('Domains and redirect').locator('textarea[aria-invalid=true]').waitFor();
    await save('Domains and redirect', {
      'Allowed domains': 'https://www.Example.com/',
      Redirect: '/thanks',
    });
    await save('Notifications', { To: `${team.user.email}, outside@example.org` });
    await press('Send a test mail');
    await page.getByText('The test was only written to a file').waitFor();
    expect((await mailsTo(server, team.user.email)).at(-1).subject).toContain('[Test]');
    await save('Autoresponder', {
      'Send the visitor': true,
      Message: 'Thanks, {{nmae}}',
      'Reply-To': 'help@example.com',
    });
    await section('Autoresponder').getByRole('alert').getByText('{{nmae}} in autoresponder.body').waitFor();
    for (const name of ['Notifications', 'Autoresponder'])
      await section(name).getByText('This server sends no mail.').waitFor();
    await expectSoundScreen(page, 'mail-settings');
    await save('Unknown fields', { Keep: false });
    await press('Add rule');
    await save('Spam', { Honeypot: 'website', 'Value of rule 1': 'casino' });
    await page.getByLabel('Provider').selectOption('altcha');
    await save('Captcha', {});
    await save('Retention', { Days: '90', Store: false }, true);
    await save('Versions', { Oldest: '1' });
    expect(await stored()).toMatchObject({
      name: 'Contact',
      allowed_domains: ['example.com'],
      redirect_url: '/thanks',
      notifications: { to: [team.user.email, 'outside@example.org'] },
      autoresponder: { body: 'Thanks, {{nmae}}', reply_to: 'help@example.com' },
      unknown_fields: 'drop',
      spam: { honeypot_fields: ['website'], rules: [{ value: 'casino' }], captcha: { provider: 'altcha' } },
      retention_days: 90,
      store_ip: false,
      min_version: 1,
    });
    expect(await section('General').getByLabel('Name').inputValue()).toBe('Unsaved');
    await page.reload();
    await section('Spam').scrollIntoViewIfNeeded();
    await expectSoundScreen(page, 'settings');
  });

  test('shows a submission token once, and renews it', async () => {
    const shownToken = async () => {
      const token = await page.getByRole('dialog').locator('pre').innerText();
      await press('Done');
      return token;
    };
    const statusWith = async (token) =>
      (await fetch(`${server.url}/f/hello`, { headers: { authorization: `Bearer ${token}` } })).status;
    await save('General', { 'Public id': 'hello', Private: true }, true);
    const first = await shownToken();
    expect(await statusWith(first)).toBe(200);
    await press('Renew token');
    await press('Renew');
    expect([await statusWith(await shownToken()), await statusWith(first)]).toEqual([200, 401]);
  });

  test('moves a form to the trash and back', async () => {
    await press('Move to trash');
    await press('Move to trash', page.getByRole('dialog'));
    await page.getByText('No forms yet').waitFor();
    expect((await team.get(`/forms/${id}`)).status).toBe(404);
    await page.getByRole('link', { name: 'Trash' }).click();
    await press('Restore Contact');
    await page.getByText('The trash is empty').waitFor();
    expect((await stored()).trashed_at).toBeNull();
  });

  test('groups and filters a long list', async () => {
    for (let n = 1; n < 8; n++) await team.post('/forms', { name: `Survey ${n}`, collection: 'Research' });
    await page.goto(`${server.url}/app/forms`);
    await page.getByRole('slider').waitFor();
    await expectSoundScreen(page, 'list');
    await page.getByLabel('Filter forms').fill('webs');
    await page.getByRole('list', { name: 'Research' }).waitFor({ state: 'detached' });
    await page.getByRole('list', { name: 'Website' }).getByText('1 submission').waitFor();
    await expectLoadingAndErrorStates(page, /api\/v1\/forms\?/);
  });

  test('offers a viewer no change', async () => {
    const viewer = await openDashboard(
      browser,
      server,
      (await team.addMember('viewer')).user,
      `/forms/${id}/settings`,
    );
    await viewer.getByText('Your role does not allow this').waitFor();
    await viewer.getByRole('link', { name: 'Overview' }).click();
    await viewer.getByRole('heading', { name: 'Endpoint' }).waitFor();
    expect(await viewer.getByRole('button', { name: 'Send a test' }).count()).toBe(0);
  });
});
