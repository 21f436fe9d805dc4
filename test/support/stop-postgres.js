import { rmSync } from 'node:fs';

export default async function stopPostgres() {
  if (!globalThis.testPostgres) return;
  await globalThis.testPostgres.postgres.release();
  rmSync(globalThis.testPostgres.folder, { recursive: true, force: true });
}
