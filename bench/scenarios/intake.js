import {
  bareNestPost,
  compare,
  CONNECTIONS,
  CONTACT_SCHEMA,
  postOf,
  printComparison,
  ROUNDS,
  SECONDS,
} from '../load.js';
import { startFormhold } from '../processes.js';

export async function run() {
  const formhold = await startFormhold();
  const { data: form } = await formhold.api('POST', '/forms', { name: 'Bench' });
  const { data: typed } = await formhold.api('POST', '/forms', { name: 'Typed', schema: CONTACT_SCHEMA });
  const { rows } = await formhold.database.query(
    `SELECT current_setting('fsync') AS fsync, current_setting('synchronous_commit') AS commit`,
  );
  console.log(
    `\nIntake: ${CONNECTIONS} connections, median of ${ROUNDS} rounds of ${SECONDS} s, ` +
      `fsync ${rows[0].fsync}, synchronous_commit ${rows[0].commit}`,
  );

  const results = await compare({
    'bare Nest route': await bareNestPost(),
    'stored, no schema': postOf(form.endpoint),
    'stored, ten-field schema': postOf(typed.endpoint),
  });
  printComparison(results);

  const answered = results.slice(1).reduce((sum, result) => sum + result.answered, 0);
  const stored = Number(
    (await formhold.database.query(`SELECT count(*) FROM submissions WHERE status <> 'spam'`)).rows[0].count,
  );
  console.log(`${answered} answered with success, ${stored} in the database`);
  if (stored < answered) throw new Error('Submissions were lost.');
}
