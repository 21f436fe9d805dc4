import { join } from 'node:path';
import { expectAccessible } from './axe.js';
import { cookieFor } from './members.js';
import { eventually } from './scratch.js';

const WIDTHS = { phone: { width: 390, height: 800 }, desktop: { width: 1280, height: 800 } };

/** A page at /app`path`, signed in as `user` if one is given. `page.faults` collects script errors and CSP violations. */
export async function openDashboard(browser, server, user, path = '') {
  const context = await browser.newContext({ viewport: WIDTHS.desktop, reducedMotion: 'reduce' });
  if (user) {
    const [name, value] = (await cookieFor(server, user)).cookie.split('=');
    await context.addCookies([{ name, value, url: server.url }]);
  }
  const page = Object.assign(await context.newPage(), { faults: [] });
  page.setDefaultTimeout(15_000);
  page.on('pageerror', (error) => page.faults.push(error.message));
  page.on(
    'console',
    (message) => message.text().includes('Content Security Policy') && page.faults.push(message.text()),
  );
  await page.goto(`${server.url}/app${path}`);
  return page;
}

async function settleInto(page, scheme) {
  await page.waitForSelector(`html[data-mantine-color-scheme=${scheme}]`);
  await page.evaluate(() => {
    const transitions = document.getAnimations().filter((animation) => animation instanceof CSSTransition);
    return Promise.allSettled(transitions.map(({ finished }) => finished));
  });
}

/**
 * What every screen must pass: axe in both schemes, no sideways scrolling on a phone, and no fault.
 * With SCREENSHOTS set to a folder, it also saves the screen there at both widths and in both schemes.
 */
export async function expectSoundScreen(page, name) {
  const folder = process.env.SCREENSHOTS;
  for (const [width, viewport] of Object.entries(WIDTHS)) {
    await page.setViewportSize(viewport);
    for (const colorScheme of folder ? ['dark', 'light'] : []) {
      await page.emulateMedia({ colorScheme });
      await settleInto(page, colorScheme);
      await page.screenshot({ path: join(folder, `${name}-${width}-${colorScheme}.png`) });
    }
    await eventually(
      async () =>
        expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(viewport.width),
      2000,
    );
  }
  await expectAccessible(page, (scheme) => settleInto(page, scheme));
  expect(page.faults).toEqual([]);
}

/** Holds back, then fails, then allows the API calls that match: the screen must show each state in turn. */
export async function expectLoadingAndErrorStates(page, urlPattern) {
  let fail;
  const failing = new Promise((resolve) => (fail = resolve));
  await page.route(urlPattern, (route) => failing.then(() => route.abort()));
  await page.reload();
  await page.locator('main [role=status][aria-label=Loading]').first().waitFor();
  fail();
  const retry = page.getByRole('button', { name: 'Try again' }).first();
  await retry.waitFor();
  await page.unroute(urlPattern);
  const retried = page.waitForResponse(urlPattern);
  await retry.click();
  expect((await retried).ok()).toBe(true);
}
