import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';

// An editor's save, or a checkout, is several changes in a row.
const GATHER_MS = 100;

/** `formhold serve` as a child process, built anew for each start. */
export class RestartingServer {
  /** Resolves when no restart is under way. */
  settled = Promise.resolve();
  #nodeOptions;
  #running;
  #isQueued = false;
  #isStopping = false;

  constructor(nodeOptions) {
    this.#nodeOptions = nodeOptions;
  }

  restart(environment) {
    if (this.#isQueued) return;
    this.#isQueued = true;
    this.settled = this.settled.then(async () => {
      await pause(GATHER_MS);
      this.#isQueued = false;
      if (this.#isStopping || !(await this.#build())) return;
      await this.#end();
      if (!this.#isStopping) await this.#start(environment);
    });
  }

  async stop() {
    this.#isStopping = true;
    await this.#end();
    await this.settled;
  }

  async #build() {
    const build = spawn(process.execPath, ['scripts/ensure-ready.js', '--only=server'], { stdio: 'inherit' });
    const [code] = await once(build, 'exit');
    if (code !== 0 && !this.#isStopping) console.error('The build failed. Waiting for the next save.');
    return code === 0;
  }

  async #start(environment) {
    const child = spawn(
      process.execPath,
      ['--enable-source-maps', ...this.#nodeOptions, 'bin/formhold.js', 'serve'],
      { env: { ...process.env, ...environment }, stdio: ['ignore', 'pipe', 'inherit'] },
    );
    const ended = once(child, 'exit').then(() => {
      if (!child.killed && !this.#isStopping) console.error('The server ended. Waiting for the next save.');
    });
    this.#running = { child, ended };
    child.stdout.pipe(process.stdout);
    // Its first output is the banner, which says that it is ready.
    await Promise.race([once(child.stdout, 'data'), ended]);
  }

  async #end() {
    this.#running?.child.kill();
    await this.#running?.ended;
  }
}
