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
  ['a submission is deleted', ({ team, form, id }) => team.delete(`/forms/${form.id}/submissions/${id}`)],
])('link and file go when %s', async (_, change) => {
  const world = await filledForm();
  const member = await world.team.addMember('viewer');
  const bot = await member.mint({ abilities: ['submissions:export'] });
  const ready = await readyExport(bot, world.form);
  await change({ ...world, member, bot });
  expect((await download(ready)).status).toBe(410);
  await server.app.get(Housekeeping).run();
  await jobsDone(server);
  expect(world.copies()).toBe(0);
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

test('a deletion during the build starts it again without the row', async () => {
  const { team, form, id, copies } = await filledForm();
  const storage = server.app.get(Storage);
  const put = storage.put.bind(storage);
  jest.spyOn(storage, 'put').mockImplementationOnce(async (key, content) => {
    await put(key, content);
    await team.delete(`/forms/${form.id}/submissions/${id}`);
  });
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
