import { readFileSync, writeFileSync } from 'node:fs';

/** Peak memory is read from /proc. */
export const canMeasureMemory = process.platform === 'linux';

export function memoryMb(pid, name = 'VmRSS') {
  return new RegExp(`${name}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024;
}

/** Runs `work`, and says how long it took and how far the process's resident memory rose meanwhile. */
export async function measured(pid, work) {
  // Resets the peak, so that earlier work does not count.
  if (canMeasureMemory) writeFileSync(`/proc/${pid}/clear_refs`, '5');
  const before = canMeasureMemory ? memoryMb(pid) : NaN;
  const began = performance.now();
  const result = await work();
  const seconds = (performance.now() - began) / 1000;
  return { result, seconds, riseMb: canMeasureMemory ? Math.round(memoryMb(pid, 'VmHWM') - before) : NaN };
}
