import { readFileSync } from 'node:fs';

const AXE = readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8');

// Runs in the page. Describing and sending back all that passed would cost more than the checks.
async function findViolations(only) {
  const { violations } = await window.axe.run({ preload: false, resultTypes: ['violations'], runOnly: only });
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

// Runs in the page: the markup, and which of its elements show.
function describeContent() {
  const shown = [...document.body.querySelectorAll('*')].map((element) =>
    element.checkVisibility({ visibilityProperty: true }),
  );
  return `${document.body.outerHTML}${shown}`;
}

/** Fails on any axe violation, in the light and the dark scheme. */
export async function expectAccessible(page, afterSchemeChange = async () => {}) {
  // Evaluated, since a page's policy would refuse a script tag.
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(AXE);
  let checkedContent;
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    await afterSchemeChange(colorScheme);
    // Where only the colours have changed, only the rules that look at them can find anything new.
    const content = await page.evaluate(describeContent);
    const only = content === checkedContent ? ['color-contrast', 'link-in-text-block'] : undefined;
    checkedContent = content;
    const violations = await page.evaluate(findViolations, only);
    expect({ colorScheme, violations }).toEqual({ colorScheme, violations: [] });
  }
}
