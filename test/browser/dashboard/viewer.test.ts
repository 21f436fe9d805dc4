import { describeInBrowser, launchBrowser } from '../../support/browser.js';
import { openDashboard } from '../../support/dashboard.js';
import { send } from '../../support/http.js';
import { jobsDone } from '../../support/mail.js';
import { createTeamWithMembers } from '../../support/members.js';
import { startReceiver } from '../../support/receiver.js';
import { startTestServer } from '../../support/server.js';

const CHANGES =
  /^(new (form|webhook)|invite|save|delete|remove|replay|restore|send|actions for|mark|move|erase|transfer)/i;

describeInBrowser('a viewer', () => {
  test('is offered nothing that it cannot do, on any screen that its links lead to', async () => {
    const server = await startTestServer({ OUTBOUND_ALLOW: '127.0.0.1/32' });
    const team = await createTeamWithMembers(server);
    const form = await team.createForm();
    const { url } = await startReceiver();
    for (const path of ['/webhooks', `/forms/${form.id}/webhooks`]) await team.post(path, { url });
    await send(form.endpoint, { json: { message: 'Hello' } });
    await team.delete(`/forms/${(await team.createForm()).id}`);
    await jobsDone(server);

    const page = await openDashboard(await launchBrowser(), server, (await team.addMember('viewer')).user);
    const refused = [];
    page.on('response', (answer) => answer.status() >= 400 && refused.push(answer.url()));
    const paths = new Set(['/app/forms']);
    const offered = [];
    for (const path of paths) {
      await page.goto(server.url + path);
      await page.locator('main h1').waitFor();
      await page.locator('[aria-label=Loading]').first().waitFor({ state: 'detached' });
      const { links, buttons } = await page.evaluate(() => ({
        links: [...document.querySelectorAll('a[href^="/app/"]')].map((link) => link.getAttribute('href')),
        buttons: [...document.querySelectorAll('main button')].map(
          (button) => button.ariaLabel ?? button.textContent,
        ),
      }));
      for (const link of links) paths.add(link);
      offered.push(...buttons.filter((name) => CHANGES.test(name)).map((name) => `${path}: ${name}`));
    }

    expect([offered, refused, page.faults]).toEqual([[], [], []]);
    expect([...paths]).toEqual(
      expect.arrayContaining([`/app/forms/${form.id}/inbox`, expect.stringContaining('/webhooks/wh_')]),
    );
    expect([...paths].filter((path) => /builder|settings|audit-log|\/team$/.test(path))).toEqual([]);
  });
});
