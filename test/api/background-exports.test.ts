import { once } from 'node:events';
import { request } from 'node:http';
import { Housekeeping } from '../../src/platform/background/housekeeping.js';
import { Storage } from '../../src/platform/storage/storage.js';
import { formData, send } from '../support/http.js';
import { jobsDone, linkIn, mailsTo } from '../support/mail.js';
import { createTeamWithMembers } from '../support/members.js';
import { eventually } from '../support/scratch.js';
import { startTestServer } from '../support/server.js';
import { readyExport, storedObjects } from '../support/stored-exports.js';

let server;

beforeAll(async () => {
  server = await startTestServer();
});

const download = ({ download_url }) => send(download_url, { method: 'POST' });

async function filledForm(on = server) {
  const team = await createTeamWithMembers(on);
  const form = await team.createForm();
  const submit = async (json) => (await send(`${on.url}/f/${form.public_id}`, { json })).body.id;
  const id = await submit({ message: `From ${form.id}` });
  const copies = () => storedObjects(on).filter((text) => text.includes(`From ${form.id}`)).length;
  return { team, form, submit, id, copies };
}

test('the mailed link survives a scanner and gives one download', async () => {
  const { team, form, copies } = await filledForm();
  await send(`${server.url}/f/${form.public_id}`, {
    multipart: formData([['cv', new File(['CV'], 'cv.txt')]]),
  });
  const ready = await readyExport(team, form, { format: 'json' });
  expect(ready).toMatchObject({ rows_done: 2, rows_total: 2 });
  expect((await mailsTo(server, team.user.email)).map(linkIn)).toEqual([ready.download_url]);
  expect((await (await team.addMember('admin')).get(ready.path)).body.data.download_url).toBeNull();
  expect((await send(ready.download_url, { method: 'HEAD' })).status).toBe(200);
  expect((await send(ready.download_url)).text).toContain('<form method="post">');
  expect((await download({ download_url: `${ready.download_url}0` })).status).toBe(410);
  expect(copies()).toBe(1);

  const [won, lost] = (await Promise.all([download(ready), download(ready)])).sort(
    (a, b) => a.status - b.status,
  );
  expect(won.status).toBe(200);
  expect([409, 410]).toContain(lost.status);
  const [{ signed_url }] = JSON.parse(won.text).submissions.flatMap(({ files }) => files);
  expect(parseInt(signed_url.split('signature=')[1]) * 1000).toBeGreaterThan(Date.parse(ready.expires_at));
  await eventually(() => expect(copies()).toBe(0));
  expect((await download(ready)).body.error).toBe('export_gone');
  expect((await team.get(ready.path)).body.data).toMatchObject({ status: 'downloaded', download_url: null });
  const actions = (await team.get('/audit-log')).body.data.map(({ action }) => action);
  expect(actions).toEqual(expect.arrayContaining(['export.requested', 'export.downloaded']));
});

test('a download just before a shutdown still uses the link up', async () => {
  const { team, form } = await filledForm();
  const ready = await readyExport(team, form);
  const node = await startTestServer(server.environment);
  expect((await download({ download_url: ready.download_url.replace(server.url, node.url) })).status).toBe(
    200,
  );
  await node.stop();
  expect((await team.get(ready.path)).body.data.status).toBe('downloaded');
});

test.each([20, 400])('a broken transfer of %i large rows does not use the link up', async (rows) => {
  const { team, form } = await filledForm();
  await server.sql(
    `INSERT INTO submissions (id, form_id, status, version, payload, search_text, spam_score, submitted_at)
     SELECT $1 || n, $1, 'processed', 1, json_build_object('text', repeat('x', 30000)), '', 0, now() FROM generate_series(1, $2) AS n`,
    [form.id, rows],
  );
  const ready = await readyExport(team, form);
  const [response] = await once(request(ready.download_url, { method: 'POST' }).end(), 'response');
  response.destroy();
  expect((await download(ready)).bytes).toHaveLength(ready.size_bytes);
});

test.each([
  ['the requester leaves', ({ team, member }) => team.delete(`/team/members/${member.user.id}`)],
  ['the token is revoked', ({ member, bot }) => member.delete(`/tokens/${bot.id}`)],
  ['the form is trashed', ({ team, form }) => team.delete(`/forms/${form.id}`)],
  ['the team is deleted', ({ team }) => team.delete('/team')],
  [
    'it expires',
    ({ form }) => server.sql('UPDATE stored_exports SET expires_at = now() WHERE form_id = $1', [form.id]),
  ],
  ['a member cancels it', ({ team, form, ready }) => team.delete(`/forms/${form.id}/exports/${ready.id}`)],
  [
    'a submission is moved to spam, and deleted there',
    async ({ team, form, id }) => {
      expect((await team.put(`/forms/${form.id}/submissions/${id}`, { folder: 'spam' })).status).toBe(200);
      await team.delete(`/forms/${form.id}/submissions/${id}`);
    },
  ],
  [
    'a submission is deleted from the file of an earlier release',
    async ({ team, form, id, ready }) => {
      await server.sql('UPDATE stored_exports SET listed_key = NULL WHERE id = $1', [ready.id]);
      await server.sql('DELETE FROM export_contents WHERE export_id = $1', [ready.id]);
      await team.delete(`/forms/${form.id}/submissions/${id}`);
    },
  ],
  ['a submission is deleted', ({ team, form, id }) => team.delete(`/forms/${form.id}/submissions/${id}`)],
])('link and file go when %s', async (_, change) => {
  const world = await filledForm();
  const member = await world.team.addMember('viewer');
  const bot = await member.mint({ abilities: ['submissions:export'] });
  const ready = await readyExport(bot, world.form);
  await change({ ...world, member, bot, ready });
  expect((await download(ready)).status).toBe(410);
  await server.app.get(Housekeeping).run();
  await jobsDone(server);
  expect(world.copies()).toBe(0);
  expect(await server.sql('SELECT FROM export_contents WHERE export_id = $1', [ready.id])).toEqual([]);
});

test('deleting what an export cannot hold leaves it alone', async () => {
  const { team, form, submit } = await filledForm();
  const spam = await submit({ a: 1, _gotcha: 'x' });
  const ready = await readyExport(team, form);
  const ids = [spam, await submit({ message: 'Later' })];
  expect(
    (await team.post(`/forms/${form.id}/submissions/bulk`, { action: 'delete', ids })).body.data.affected,
  ).toBe(2);
  expect((await download(ready)).status).toBe(200);
});

/** Rows `<form id>1` and up, each a minute older than the one before. Every second one says "even". */
const fill = (form, rows) =>
  server.sql(
    `INSERT INTO submissions (id, form_id, status, version, payload, search_text, spam_score, submitted_at)
     SELECT $1 || n, $1, 'processed', 1, json_build_object('n', n), CASE n % 2 WHEN 0 THEN 'EVEN' ELSE '' END, 0,
       now() - make_interval(mins => n) FROM generate_series(1, $2) AS n`,
    [form.id, rows],
  );

/** Runs `change` once, when the next build has written its file and not yet published it. */
function duringBuild(change) {
  const storage = server.app.get(Storage);
  const put = storage.put.bind(storage);
  jest.spyOn(storage, 'put').mockImplementationOnce((key, content) => put(key, content).then(change));
}

test('only a row that is in the file restarts or cancels it', async () => {
  const { team, form } = await filledForm();
  const remove = async (n) =>
    expect((await team.delete(`/forms/${form.id}/submissions/${form.id}${n}`)).status).toBe(200);
  await fill(form, 9000);
  duringBuild(() => remove(3));
  const ready = await readyExport(team, form, { q: 'even' });
  const state = () =>
    server.sql('SELECT status, builds, rows_total FROM stored_exports WHERE id = $1', [ready.id]);
  await remove(4001);
  expect(await state()).toEqual([{ status: 'ready', builds: 1, rows_total: 4500 }]);
  await remove(4002);
  expect(await state()).toMatchObject([{ status: 'cancelled' }]);
});

test('retention cancels only the export that holds an expired row', async () => {
  const { team, form } = await filledForm();
  await fill(form, 2);
  await server.sql(`UPDATE submissions SET submitted_at = now() - interval '9 days' WHERE id = $1`, [
    `${form.id}1`,
  ]);
  const [all, even] = [
    await readyExport(team, form, { format: 'json' }),
    await readyExport(team, form, { q: 'even' }),
  ];
  await team.put(`/forms/${form.id}`, { retention_days: 7 });
  await server.app.get(Housekeeping).run();
  expect([(await download(all)).status, (await download(even)).status]).toEqual([410, 200]);
});

test("the list has the form's exports, newest first, and a link for the requester alone", async () => {
  const { team, form } = await filledForm();
  await readyExport(team, await team.createForm());
  const member = await team.addMember('viewer');
  const [own, others] = [await readyExport(team, form), await readyExport(member, form)];
  const first = (await team.get(`/forms/${form.id}/exports?per_page=1`)).body;
  expect(first).toMatchObject({
    data: [{ id: others.id, user_id: member.user.id, status: 'ready', download_url: null }],
    meta: { total: 2 },
  });
  const second = await team.get(`/forms/${form.id}/exports?cursor=${first.meta.next_cursor}`);
  expect(second.body.data).toMatchObject([{ id: own.id, download_url: own.download_url }]);
});

test('an export that is cancelled while it is built leaves no file and sends no mail', async () => {
  const { team, form, copies } = await filledForm();
  const list = `/forms/${form.id}/exports`;
  const cancelled = new Promise((resolve) =>
    duringBuild(async () => resolve(await team.delete(`${list}/${(await team.get(list)).body.data[0].id}`))),
  );
  const { id } = (await team.post(list, {})).body.data;
  expect((await cancelled).body.data).toMatchObject({ id, status: 'cancelled' });
  // The team's exports are built one at a time, so the first has ended when this one is ready.
  const next = await readyExport(team, await team.createForm());
  await eventually(() => expect(copies()).toBe(0));
  expect((await team.delete(`${list}/${next.id}`)).status).toBe(404);
  expect((await team.delete(`${list}/${id}`)).body.data).toMatchObject({
    status: 'cancelled',
    download_url: null,
  });
  const actions = (await team.get('/audit-log')).body.data.map(({ action }) => action);
  expect(actions.filter((action) => action === 'export.cancelled')).toHaveLength(1);
  expect((await mailsTo(server, team.user.email)).map(linkIn)).toEqual([next.download_url]);
});

test('a deletion during the build starts it again without the row', async () => {
  const { team, form, id, copies } = await filledForm();
  duringBuild(() => team.delete(`/forms/${form.id}/submissions/${id}`));
  expect((await readyExport(team, form)).rows_total).toBe(0);
  expect(copies()).toBe(0);
});

test('a team has five under way at most, and a new worker takes over from a dead one', async () => {
  const api = await startTestServer({ ROLE: 'api' });
  const { team, form } = await filledForm(api);
  const statuses = [];
  for (const options of [{ format: 'pdf' }, {}, {}, {}, {}, {}, {}])
    statuses.push((await team.post(`/forms/${form.id}/exports`, options)).status);
  expect(statuses).toEqual([400, 202, 202, 202, 202, 202, 409]);

  // What a worker leaves behind when it dies.
  await api.app.get(Storage).put('exports/left', [Buffer.from('Half a file')]);
  await api.sql(`UPDATE stored_exports SET status = 'running', object_key = 'exports/left', builds = 1`);
  await api.sql('UPDATE jobs SET lease = gen_random_uuid()');
  await startTestServer({ ...api.environment, ROLE: 'worker' });
  expect(await mailsTo(api, team.user.email)).toHaveLength(5);
  expect(storedObjects(api)).not.toContain('Half a file');
});
