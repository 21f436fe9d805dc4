import { FRESH_VALUES, type Loss, type SealedPlace } from '../secrets/sealed-place.js';
import type { JobKind } from './job-kind.js';

/** For a kind without groups whose data is one encrypted text. Without its secret, such a job can only be dropped. */
export function sealedJobs(kind: JobKind<{ sealed: string }>, lossOf: (count: number) => Loss): SealedPlace {
  return {
    read: `SELECT id::text, data ->> 'sealed' AS sealed FROM jobs WHERE lane = '${kind.laneOf()}'`,
    write: `UPDATE jobs SET data = jsonb_set(data::jsonb, '{sealed}', to_jsonb(fresh.sealed))::json
            FROM ${FRESH_VALUES} WHERE jobs.id = fresh.id::bigint`,
    async forget(transaction) {
      const dropped = await transaction.rows('DELETE FROM jobs WHERE lane = $1 RETURNING 1', [kind.laneOf()]);
      return dropped.length > 0 ? [lossOf(dropped.length)] : [];
    },
  };
}
