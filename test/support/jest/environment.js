import { TestEnvironment } from 'jest-environment-node';

// What a test may fake, spy on or compare by class.
const SHARED_GLOBALS = [
  ...['Date', 'performance', 'fetch', 'Reflect', 'Promise', 'Map', 'Set', 'RegExp'],
  ...['Error', 'AggregateError', 'RangeError', 'SyntaxError', 'TypeError'],
  ...['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'setImmediate', 'clearImmediate'],
];

/** The app runs outside the sandbox (see runtime.js), so the sandbox shares its clock, classes and settings. */
export default class SharedGlobalsEnvironment extends TestEnvironment {
  #globals = Object.fromEntries([...SHARED_GLOBALS, 'console'].map((name) => [name, globalThis[name]]));
  #variables = { ...process.env };

  async setup() {
    await super.setup();
    for (const name of SHARED_GLOBALS) {
      Object.defineProperty(this.global, name, {
        configurable: true,
        get: () => globalThis[name],
        set(value) {
          globalThis[name] = value;
        },
      });
    }
    this.global.process.env = process.env;
    globalThis.console = this.global.console;
    this.#hideNodeVersionAdvice();
  }

  // Two packages ask for a newer Node than the oldest that Formhold runs on.
  #hideNodeVersionAdvice() {
    process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
    console.warn = new Proxy(console.warn, {
      apply: (warn, self, parts) =>
        String(parts[0]).includes('oidc-provider WARNING: Unsupported runtime') || warn.apply(self, parts),
    });
  }

  /** The next test file in this worker finds all of it as it was. */
  async teardown() {
    await super.teardown();
    Object.assign(globalThis, this.#globals);
    for (const name of Object.keys(process.env)) if (!(name in this.#variables)) delete process.env[name];
    Object.assign(process.env, this.#variables);
  }
}
