import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expectAccessible } from './axe.js';
import { cookieFor } from './members.js';

const LOOKS = [
  ['desktop-light', { width: 1280, height: 800 }, 'light'],
  ['phone-dark', { width: 390, height: 800 }, 'dark'],
];
const MORE_LOOKS = [
  ['desktop-dark', { width: 1280, height: 800 }, 'dark'],
  ['phone-light', { width: 390, height: 800 }, 'light'],
];

/** A page at /app`path`, signed in as `user` if one is given. `page.faults` collects script errors and CSP violations. */
export async function openDashboard(browser, server, user, path = '') {
  const context = await browser.newContext({ viewport: LOOKS[0][1], reducedMotion: 'reduce' });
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

/**
 * What every screen must pass, wide and light as well as narrow and dark: axe, no sideways scrolling, no fault.
 * With SCREENSHOTS set to a folder, it saves the screen there in all four looks.
 */
export async function expectSoundScreen(page, name) {
  const folder = process.env.SCREENSHOTS;
  if (folder) mkdirSync(folder, { recursive: true });
  for (const look of [...(folder ? MORE_LOOKS : []), ...LOOKS.toReversed()]) {
    const [title, viewport, colorScheme] = look;
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme });
    await page.waitForSelector(`html[data-mantine-color-scheme=${colorScheme}]`);
    await page.evaluate(() =>
      Promise.allSettled(
        document
          .getAnimations()
          .flatMap((animation) => (animation instanceof CSSTransition ? animation.finished : [])),
      ),
    );
    if (folder) await page.screenshot({ path: join(folder, `${name}-${title}.png`) });
    if (!LOOKS.includes(look)) continue;
    await expectAccessible(page);
    expect([title, await page.evaluate(() => document.documentElement.scrollWidth)]).toEqual([
      title,
      viewport.width,
    ]);
  }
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
