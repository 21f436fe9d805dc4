import { SafePatterns } from '../../src/platform/patterns/safe-patterns.js';

let patterns;
beforeEach(() => {
  patterns = new SafePatterns();
});
afterEach(() => patterns.onApplicationShutdown());

const RUNAWAY = [/^(?=(a+)+$)/u, `${'a'.repeat(50)}!`];

test("a form's check goes ahead of another form's queue, which fills up alone", async () => {
  const order = [];
  const slow = patterns.forForm('slow');
  for (let count = 0; count < 1000; count++)
    void slow(...RUNAWAY).then(
      () => order.push('slow'),
      () => order.push('refused'),
    );
  await expect(slow(...RUNAWAY)).rejects.toMatchObject({ status: 503 });

  const other = patterns.forForm('other');
  // The last of these needs the second worker too.
  const results = await Promise.all([other(/^(?=a)/u, 'a'), other(/^(?=a)/u, 'b'), other(...RUNAWAY)]);
  expect(results).toEqual([true, false, false]);
  expect(order.length).toBeLessThan(10);
});

test("many small checks of one form leave the server's thread, and give the same answers", async () => {
  // Only the linear engine gets to the second choice in time.
  const check = (form) => patterns.forForm(form)(/^(a+)+$|!/u, `${'a'.repeat(2000)}!`);
  let result = check('busy');
  for (let count = 0; count < 10_000 && result === true; count++) result = check('busy');
  expect(result).not.toBe(true);
  expect(check('other')).toBe(true);
  expect(await result).toBe(true);
  expect(check('busy')).toBe(true);
});
