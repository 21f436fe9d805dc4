import { once } from 'node:events';
import { get } from 'node:http';
import copyStreams from 'pg-copy-streams';
import { median } from '../load.js';
import { measured } from '../memory.js';
import { startFormhold } from '../processes.js';
import { seed } from '../seed.js';

const SIZES = [100_000, 1_000_000];

async function countLines(stream) {
  let lines = 0;
  for await (const chunk of stream) for (let at = -1; (at = chunk.indexOf(10, at + 1)) >= 0;) lines++;
  return lines;
}

async function medianMs(times, call) {
  const durations = [];
  while (durations.length < times) {
    const began = performance.now();
    await call();
    durations.push(performance.now() - began);
  }
  return Number(median(durations).toFixed(1));
}

async function measureForm(formhold, size) {
  const { api, database, pid, url, token } = formhold;
  const { data: form } = await api('POST', '/forms', { name: `${size} submissions` });
  await seed(formhold, form, size);
  const list = `/forms/${form.id}/submissions`;

  const columns = 'payload, id, ip, user_agent, submitted_at, status';
  const copySql = `COPY (SELECT ${columns} FROM submissions WHERE form_id = '${form.id}') TO STDOUT (FORMAT csv, HEADER)`;
  const copy = await measured(pid, () => countLines(database.query(copyStreams.to(copySql))));
  const csv = await measured(pid, async () => {
    const [answer] = await once(
      get(`${url}/api/v1${list}/export`, { headers: { authorization: `Bearer ${token}` } }),
      'response',
    );
    return countLines(answer);
  });
  if (csv.result !== size + 1 || copy.result !== size + 1)
    throw new Error(`${csv.result} lines exported, ${copy.result} copied.`);

  const elevenMonthsAgo = new Date(Date.now() - 335 * 86_400_000).toISOString();
  const { next_cursor } = (await api('GET', `${list}?until=${elevenMonthsAgo}`)).meta;
  const expecting = (count, path) => async () => {
    const { data } = await api('GET', path);
    if ((data.length ?? data.total) !== count) throw new Error(`${path} did not give ${count}.`);
  };
  const { rows } = await database.query(
    `SELECT pg_total_relation_size('submissions') / count(*) AS bytes FROM submissions`,
  );
  return {
    'bytes a row, with indexes': Number(rows[0].bytes),
    'COPY, s': Number(copy.seconds.toFixed(2)),
    'CSV export, s': Number(csv.seconds.toFixed(2)),
    'export / COPY': Number((csv.seconds / copy.seconds).toFixed(1)),
    'rise in memory, MB': csv.riseMb,
    'first page, ms': await medianMs(41, expecting(25, list)),
    'deep page by cursor, ms': await medianMs(41, expecting(25, `${list}?cursor=${next_cursor}`)),
    'stats, ms': await medianMs(41, expecting(size, `/forms/${form.id}/stats`)),
    'search, common text, ms': await medianMs(41, expecting(25, `${list}?q=quote`)),
    'search, one old match, ms': await medianMs(3, expecting(1, `${list}?q=ada7@`)),
  };
}

export async function run() {
  const formhold = await startFormhold();
  // A warm-up, so that the smaller size does not pay for the compiler.
  await measureForm(formhold, 5000);
  const results = [];
  for (const size of SIZES) results.push(await measureForm(formhold, size));
  console.log('\nLarge forms');
  const bySize = (name) =>
    Object.fromEntries(SIZES.map((size, index) => [size.toLocaleString('en'), results[index][name]]));
  console.table(Object.fromEntries(Object.keys(results[0]).map((name) => [name, bySize(name)])));
}
