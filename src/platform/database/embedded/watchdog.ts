const INTERVAL_MS = 500;
const MAX_BACKOFF_MS = 10_000;

/** Repeats a check without keeping the process alive. The returned function ends it and awaits a run under way. */
export function startWatchdog(
  check: () => void | Promise<void>,
  warn: (message: string) => void,
): () => Promise<void> {
  let timer: NodeJS.Timeout;
  let current = Promise.resolve();
  let delayMs = INTERVAL_MS;

  async function run(): Promise<void> {
    try {
      await check();
      delayMs = INTERVAL_MS;
    } catch (error) {
      delayMs = Math.min(delayMs * 2, MAX_BACKOFF_MS);
      warn(`The embedded database needs attention: ${(error as Error).message}`);
    }
    schedule();
  }

  function schedule(): void {
    timer = setTimeout(() => void (current = run()), delayMs).unref();
  }

  schedule();
  return async () => {
    clearTimeout(timer);
    await current;
    clearTimeout(timer);
  };
}
