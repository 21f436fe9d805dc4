import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const SCRIPT = fileURLToPath(new URL('../../../scripts/ensure-ready.js', import.meta.url));

/** Builds `server` or `dashboard` if its sources have changed, so that no test sees an old build. */
export function build(part) {
  execFileSync(process.execPath, [SCRIPT, `--only=${part}`], { stdio: 'inherit' });
}
