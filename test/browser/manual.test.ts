import { expectAccessible } from '../support/axe.js';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { openDashboard } from '../support/dashboard.js';
import { startTestServer } from '../support/server.js';

describeInBrowser('the manual', () => {
  let server, browser;
  beforeAll(async () => {
    [server, browser] = await Promise.all([startTestServer(), launchBrowser()]);
  });

  test('opens from the dashboard', async () => {
    const dashboard = await openDashboard(browser, server, (await server.createTeam()).user);
    const [manual] = await Promise.all([
      dashboard.waitForEvent('popup'),
      dashboard.getByRole('link', { name: 'Manual' }).click(),
    ]);
    expect(await manual.textContent('h1')).toBe('Formhold manual');
  });

  test('is searched and browsed without JavaScript', async () => {
    const page = await browser.newPage({ javaScriptEnabled: false });
    await page.goto(`${server.url}/manual`);
    await page.getByRole('searchbox').fill('no mail');
    await page.getByRole('button', { name: 'Search' }).click();
    await page.getByRole('link', { name: 'Troubleshooting › No mail arrives' }).click();
    expect(await page.textContent(':target')).toBe('No mail arrives');
    const contents = page.getByRole('navigation', { name: 'Contents' });
    await contents.getByText('Get started').click();
    await contents.getByRole('link', { name: 'Tutorial' }).click();
    await page.waitForURL('**/manual/tutorial');
    expect(await page.textContent('[aria-current=page]')).toBe('Tutorial');
    expect(await page.locator('article img').evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
  });

  test.each(['', 'tutorial', 'hosted-pages', 'search?q=upload'])(
    '/manual/%s fits a phone and passes axe',
    async (path) => {
      const page = await browser.newPage();
      await page.goto(`${server.url}/manual/${path}`);
      await expectAccessible(page);
      await page.setViewportSize({ width: 360, height: 740 });
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    },
  );
});
