import { pacedStream, STALL_MS } from '../../src/exports/paced-stream.js';

test('a reader that stops reading is dropped', () => {
  jest.useFakeTimers();
  const release = jest.fn();
  const stream = pacedStream({ next: jest.fn() }, release).on('error', () => undefined);
  jest.advanceTimersByTime(STALL_MS - 1);
  const early = stream.destroyed;
  jest.advanceTimersByTime(1);
  jest.useRealTimers();
  expect([early, stream.destroyed, release.mock.calls.length]).toEqual([false, true, 1]);
});
