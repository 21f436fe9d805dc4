import type { Queries } from '../database/database.js';
import { newId } from '../ids.js';
import { claimFact, readFact } from '../secrets/instance-facts.js';
import type { Storage } from './storage.js';

export const UNSHARED_FILES =
  'This node does not see the files of its database, so uploads and exports stored by other nodes are missing here, ' +
  'and its own are missing there. Give every node the same S3 settings, or the same DATA_DIR/files. ' +
  'If you moved the files on purpose, run "formhold storage moved"';

/** The first node leaves a mark in its storage and that mark's name in the database. The others look for it. */
export async function sharesStorage(queries: Queries, storage: Storage): Promise<boolean> {
  const known = await readFact(queries, 'storage_mark');
  if (known !== undefined) return storage.hasMark(known);
  const own = newId('mark');
  await storage.putMark(own);
  return storage.hasMark(await claimFact(queries, 'storage_mark', own));
}
