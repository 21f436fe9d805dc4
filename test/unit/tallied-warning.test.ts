import { TalliedWarning } from '../../src/platform/logging/tallied-warning.js';

afterEach(() => jest.useRealTimers());

test('the first is logged at once, and a flood as one count every ten seconds', () => {
  jest.useFakeTimers();
  const lines = [];
  const warning = new TalliedWarning(
    { warn: (_, { reason, count }) => lines.push(`${reason} ${count}`) },
    'Busy',
  );
  for (let count = 0; count < 1000; count++) warning.note('full');
  warning.note('slow');
  expect(lines).toEqual(['full 1', 'slow 1']);
  jest.advanceTimersByTime(60_000);
  warning.note('full');
  expect(lines).toEqual(['full 1', 'slow 1', 'full 999', 'full 1']);
});
