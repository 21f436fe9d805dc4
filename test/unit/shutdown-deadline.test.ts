import { exitAtDeadline } from '../../src/cli/shutdown-deadline.js';

afterEach(() => jest.useRealTimers());

test('a stop that hangs is logged, the database is closed, and the process exits', async () => {
  jest.useFakeTimers();
  const steps = [];
  exitAtDeadline(
    { error: () => steps.push('log') },
    async () => void steps.push('close'),
    () => steps.push('exit'),
  );
  await jest.advanceTimersByTimeAsync(39_999);
  expect(steps).toEqual([]);
  await jest.advanceTimersByTimeAsync(1);
  expect(steps).toEqual(['log', 'close', 'exit']);
});
