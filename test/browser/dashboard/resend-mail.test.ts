import { describeInBrowser, launchBrowser } from '../../support/browser.js';
import { expectSoundScreen, openDashboard } from '../../support/dashboard.js';
import { send } from '../../support/http.js';
import { jobsDone, startSmtpServer } from '../../support/mail.js';
import { startTestServer } from '../../support/server.js';

describeInBrowser('a failed mail', () => {
  test('names its cause in the inbox, and is resent from there', async () => {
    const smtp = await startSmtpServer();
    const server = await startTestServer({ SMTP_URL: smtp.url });
    const team = await server.createTeam();
    const form = await team.createForm({ notifications: { to: 'team@example.com' } });
    smtp.refuse = () => 550;
    const { id } = (await send(form.endpoint, { json: { name: 'Ada', message: 'Call me.' } })).body;
    await jobsDone(server);
    smtp.refuse = () => undefined;

    const page = await openDashboard(
      await launchBrowser(),
      server,
      team.user,
      `/forms/${form.id}/inbox?open=${id}`,
    );
    const mail = page.getByRole('region', { name: 'Mail' });
    await mail.getByText('The mail server refused the recipient (550).').waitFor();
    await expectSoundScreen(page, 'inbox-resend-mail');
    await mail.getByRole('button', { name: 'Resend mail' }).click();
    await mail.getByText('Sent', { exact: true }).waitFor();
    expect(smtp.mails).toHaveLength(1);
  }, 90_000);
});
