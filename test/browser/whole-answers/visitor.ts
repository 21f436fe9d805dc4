import { eventually } from '../../support/scratch.js';

const named = (name) => `[name=${JSON.stringify(name)}]`;

/** Types as a keyboard does, so that a control which swallows characters gets the chance to. */
export async function type(page, name, text) {
  const control = page.locator(named(name));
  await control.fill('');
  await control.focus();
  await page.keyboard.insertText(text);
}

async function choose(page, { type: kind, name }, labels) {
  const menus = page.locator(`select${named(name)}`);
  if ((await menus.count()) > 0) {
    for (const [place, label] of labels.entries()) await menus.nth(place).selectOption({ label });
    return;
  }
  const group = page.locator('fieldset', { has: page.locator(named(name)) });
  if (kind === 'ranking')
    return group.getByRole('button', { name: `Move ${labels[0]} up`, exact: true }).click();
  for (const label of labels) await group.getByText(label, { exact: true }).click();
}

/** Gives the answer, or with `mistake` the wrong one first. Choices are found by their labels, as a person finds them. */
export async function answer(page, { field, answer: given, mistake }) {
  const control = named(field.name);
  const labelOf = (selector) => page.locator('label', { has: page.locator(selector) });
  if (given.isPicked) await page.fill(control, given.typed);
  else if (given.typed !== undefined) await type(page, field.name, mistake ?? given.typed);
  else if (given.chosen) await choose(page, field, given.chosen);
  else if (given.point) await labelOf(`${control}[value="${given.point}"]`).click();
  else if (given.ticked) await labelOf(control).click();
  else if (given.file)
    await page.setInputFiles(control, {
      name: given.file.name,
      mimeType: 'text/plain',
      buffer: Buffer.from(given.file.content),
    });
}

/** The names of the controls with a message beside them: one of ours, or the browser's own bubble. */
function flagged(page) {
  return page.evaluate(() => {
    const hasOurs = (control) =>
      control.getAttribute('aria-invalid') === 'true' &&
      (control.getAttribute('aria-describedby') ?? '')
        .split(' ')
        .some(
          (id) => document.getElementById(id)?.checkVisibility() && document.getElementById(id).textContent,
        );
    const isChecked = !document.querySelector('[formnovalidate]');
    return [...document.querySelectorAll('input, select, textarea')]
      .filter((control) => hasOurs(control) || (isChecked && control.validationMessage))
      .map(({ name }) => name);
  });
}

/** Without a script, the server's refusal is a page that quotes each question and answer. The visitor goes back from it. */
async function refusedOnPage(page, questions) {
  const rows = await page.locator('main li').allTextContents();
  const names = rows.map(
    (row) =>
      questions.find(({ field, mistake }) => row.startsWith(`${field.label}: ${mistake} – `))?.field.name ??
      row,
  );
  await page.getByText('attach them again').waitFor();
  await page.goBack();
  for (const question of questions) if (question.answer.file) await answer(page, question);
  return names;
}

/** Presses the form's main button. Gives the names that were flagged, or none once `isThrough`. */
export async function press(page, questions, isThrough) {
  await page.locator('#forward, form button[type=submit]').first().click();
  return eventually(async () => {
    if (await page.getByRole('heading', { name: 'That did not go through' }).isVisible())
      return refusedOnPage(page, questions);
    expect(await page.locator('form[aria-busy]').count()).toBe(0);
    const names = await flagged(page);
    // Asked last, since a form that was sent is emptied, and the browser then flags its required fields.
    if (await isThrough()) return [];
    expect(names).not.toEqual([]);
    return names;
  });
}
