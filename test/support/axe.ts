import axe from 'axe-core';

/** Fails on any axe violation, in the light and the dark scheme. */
export async function expectAccessible(page, afterSchemeChange = async () => {}) {
  // Evaluated, since a page's policy would refuse a script tag.
  await page.evaluate(axe.source);
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    await afterSchemeChange(colorScheme);
    const { violations } = await page.evaluate('axe.run({ preload: false })');
    const found = violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html }) => `${colorScheme} ${id}: ${html}`),
    );
    expect(found).toEqual([]);
  }
}
