import { postOf } from './load.js';

const SPREAD = `interval '365 days'`;

/** Fills a form with copies of one real post, each with its own name and address, spread evenly over the last year. */
export async function seed({ database }, form, count) {
  const { id } = await (await fetch(form.endpoint, postOf())).json();
  const changed = {
    id: `'sub_' || substr(form_id, 13) || lpad(n::text, 8, '0')`,
    payload: `replace(payload::text, 'ada@', 'ada' || n || '@')::json`,
    search_text: `replace(search_text, 'ADA@', 'ADA' || n || '@')`,
    submitted_at: `submitted_at - ${SPREAD} * (1 - n::float8 / $2)`,
  };
  const { fields } = await database.query('SELECT * FROM submissions LIMIT 0');
  await database.query(
    `INSERT INTO submissions SELECT ${fields.map(({ name }) => changed[name] ?? name).join(', ')}
     FROM submissions, generate_series(1, $2::int - 1) AS n WHERE id = $1`,
    [id, count],
  );
  await database.query('VACUUM ANALYZE');
  await database.query('CHECKPOINT');
}
