const MAX_REQUESTED_WAIT_MS = 24 * 60 * 60_000;

/**
 * When to try again after the failure of attempt number `attempts + 1`, or nothing once the schedule is used up.
 * Jitter of up to a fifth keeps a recovering receiver from getting everything at once.
 */
export function retryTime(
  scheduleMs: readonly number[],
  attempts: number,
  requestedWaitMs: number = 0,
): Date | undefined {
  const delay = scheduleMs[attempts];
  if (delay === undefined) return undefined;
  return new Date(
    Date.now() + Math.max(delay * (1 + Math.random() / 5), Math.min(requestedWaitMs, MAX_REQUESTED_WAIT_MS)),
  );
}
