import type { Runtime } from '../platform/runtime.js';
import { dropFact } from '../platform/secrets/instance-facts.js';
import type { Outcome } from './output.js';

/** The server writes the new mark, so that it belongs to the server's user whoever runs this. */
export async function forgetStorageMark({ database }: Runtime): Promise<Outcome> {
  await dropFact(database, 'storage_mark');
  return {
    json: { ok: true },
    text: 'The old storage is forgotten. A server marks the one that it uses when it starts, or within ten minutes.',
  };
}
