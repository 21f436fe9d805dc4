import { destination, type Logger, pino, stdTimeFunctions } from 'pino';

type Facts = Record<string, unknown>;

/** One JSON object a line on standard error, which leaves standard output to the commands' results. */
export class Log {
  private readonly logger: Logger;

  constructor(level: string) {
    this.logger = pino(
      {
        level,
        base: { pid: process.pid },
        timestamp: stdTimeFunctions.isoTime,
        formatters: { level: (label) => ({ level: label }) },
        serializers: { error: describeError },
      },
      // Asynchronous and capped: a stalled log reader must neither block requests nor fill memory.
      // Lines go out in batches, because a write for each request costs more than validating it.
      level === 'silent'
        ? { write: () => undefined }
        : destination({ dest: 2, sync: false, maxLength: 8 << 20, minLength: 8192, periodicFlush: 200 }),
    );
  }

  debug(message: string, facts: Facts = {}): void {
    this.logger.debug(facts, message);
  }

  info(message: string, facts: Facts = {}): void {
    this.logger.info(facts, message);
  }

  warn(message: string, facts: Facts = {}): void {
    this.logger.warn(facts, message);
  }

  error(message: string, facts: Facts = {}): void {
    this.logger.error(facts, message);
  }
}

// Database errors carry their query's parameters, so only these keys are logged.
function describeError(error: unknown): Facts {
  const { name, message, stack, code } = Object(error) as Partial<NodeJS.ErrnoException>;
  return { name, message, code, stack };
}
