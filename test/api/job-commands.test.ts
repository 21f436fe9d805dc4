import { dropJobs, listJobs, retryJobs } from '../../src/cli/job-actions.js';
import { jobEndings } from '../../src/cli/job-endings.js';
import { JobKind } from '../../src/platform/jobs/job-kind.js';
import { commandJson } from '../support/command.js';
import { send } from '../support/http.js';
import { jobsDone, startSmtpServer } from '../support/mail.js';
import { startModel } from '../support/model.js';
import { startTestServer } from '../support/server.js';
import { answering, hookedForm, LOOPBACK_ONLY } from '../support/webhooks.js';

let server, runtime;
beforeAll(async () => {
  const smtp = await startSmtpServer();
  smtp.refuse = () => 451;
  server = await startTestServer({ ...LOOPBACK_ONLY, ...(await startModel()).settings, SMTP_URL: smtp.url });
  ({ runtime } = server);
});
afterEach(() => runtime.database.rows('DELETE FROM jobs'));

test('every kind of job says what dropping it means', () => {
  expect([...jobEndings(runtime.database).keys()].sort()).toEqual([...JobKind.declared].sort());
});

test('jobs are listed without their content, retried, and dropped with truthful records', async () => {
  const { team, form, receiver, submit, logShows, path } = await hookedForm(server, {}, answering(500));
  await team.put(`/forms/${form.id}`, { notifications: { to: [team.user.email] } });
  const { id } = (await submit({ email: 'visitor@example.com', _subject: 'Private words' })).body;
  await team.post(`/forms/${form.id}/submissions/${id}/send-reply`, { content: 'Private words' });
  await jobsDone(server);

  const all = await listJobs(runtime, {});
  expect(all.json.jobs.map(({ kind }) => kind).sort()).toEqual(['form-mail', 'reply-mail', 'webhook']);
  expect(JSON.stringify(all)).not.toMatch(/private|visitor@|whsec/i);
  const [hook] = (await listJobs(runtime, { kind: 'webhook' })).json.jobs;
  expect(hook).toMatchObject({ submission_id: id, state: 'later', attempts: 1, faults: 0 });
  expect((await listJobs(runtime, { failing: true })).json.total).toBe(0);

  expect(await commandJson(['jobs', 'retry', String(hook.id)], server.environment)).toEqual({
    retried: 1,
    skipped: 0,
  });
  await jobsDone(server);
  expect(receiver.requests).toHaveLength(2);

  await expect(dropJobs(runtime, { kind: 'webhook' })).rejects.toThrow('--all');
  await expect(dropJobs(runtime, {}, String(hook.id), '999999')).rejects.toThrow('no job 999999');
  await expect(dropJobs(runtime, {}, '1; 2')).rejects.toThrow("not a job's id");
  await expect(dropJobs(runtime, { kind: 'hook', all: true })).rejects.toThrow('The kinds are');
  await expect(retryJobs(runtime, {})).rejects.toThrow('Say which');
  await expect(listJobs(runtime, { limit: '0' })).rejects.toThrow('--limit');
  expect((await dropJobs(runtime, {}, String(hook.id))).json.kinds).toEqual({ webhook: 1 });
  expect((await dropJobs(runtime, { all: true })).json.kinds).toEqual({ 'form-mail': 1, 'reply-mail': 1 });

  expect((await logShows('dead'))[0].error).toContain('operator');
  expect((await team.get(`/forms/${form.id}/submissions/${id}`)).body.data).toMatchObject({
    status: 'failed',
    mails: [{ status: 'dead', error: expect.stringContaining('operator') }],
    reply: { status: 'failed', reason: 'dropped', content: 'Private words' },
  });
  receiver.respond = answering(200);
  expect((await team.post(`${path}/replay`, { since: '2020-01-01' })).body.replayed).toBe(1);
  await logShows('succeeded', 'dead');
});

test('work that never began is closed too, and a running job is left alone', async () => {
  const api = await startTestServer({ ...server.environment, ROLE: 'api' });
  await server.stop();
  ({ runtime } = api);
  const { team, form } = await hookedForm(api);
  await team.put(`/forms/${form.id}`, { ai: { spam: true } });
  await send(form.endpoint, { json: { message: 'Hello' } });
  const started = (await team.post(`/forms/${form.id}/exports`, { format: 'csv' })).body.data;
  await api.sql(`INSERT INTO jobs (lane, data, lease, due_at, faults, fault, failing_since)
    VALUES ('mail', '{}', gen_random_uuid(), now() + interval '1 minute', 1, 'Error', now())`);

  expect((await listJobs(runtime, { failing: true })).json.jobs).toMatchObject([
    { state: 'running', fault: 'Error' },
  ]);
  expect((await retryJobs(runtime, { all: true })).json).toEqual({ retried: 0, skipped: 4 });
  expect((await dropJobs(runtime, { all: true })).json).toMatchObject({ dropped: 3, skipped: 1 });
  expect(await team.stored(form)).toMatchObject([
    { status: 'failed', processing: { status: 'failed', reason: 'dropped' } },
  ]);
  expect(await api.sql('SELECT status FROM stored_exports WHERE id = $1', [started.id])).toEqual([
    { status: 'failed' },
  ]);
});
