import { causeOf } from '../../src/platform/jobs/job-faults.js';
import { JobHandlers } from '../../src/platform/jobs/job-handlers.js';
import { readFailingJobs } from '../../src/platform/jobs/job-inspection.js';
import { JobLoopHealth } from '../../src/platform/jobs/job-loop-health.js';
import { JobKind } from '../../src/platform/jobs/job-kind.js';
import { noticeMail } from '../../src/platform/mailer/mail-layout.js';
import { Mailer } from '../../src/platform/mailer/mailer.js';
import { captureErrors } from '../support/logged-errors.js';
import { jobsDone, linkIn, mailsTo, startSmtpServer } from '../support/mail.js';
import { eventually, pause } from '../support/scratch.js';
import { startTestServer } from '../support/server.js';

const inTransaction = (server, work) => server.runtime.database.transaction(work);

/** A kind that only these servers know, so that later servers may start without it. */
function kindOn(servers, handler) {
  const kind = new JobKind('test');
  JobKind.declared.delete('test');
  for (const server of servers) server.app.get(JobHandlers).add(kind, handler);
  const jobs = (count, group) => Array.from({ length: count }, (_, n) => ({ data: { n }, group }));
  return (count, group) =>
    inTransaction(servers[0], (transaction) => kind.enqueue(transaction, ...jobs(count, group)));
}

describe('jobs', () => {
  let nodes;
  beforeAll(async () => {
    const first = await startTestServer();
    nodes = [first, await startTestServer(first.environment)];
  });
  afterEach(() => nodes[0].sql('DELETE FROM jobs'));

  test("run once each, within their lane's concurrency across two nodes", async () => {
    const [seen, running] = [[], { now: 0, most: 0 }];
    const run = async ({ data }) => {
      running.most = Math.max(running.most, ++running.now);
      await pause(10);
      running.now--;
      seen.push(data.n);
    };
    await kindOn(nodes, { limits: () => ({ concurrency: 3 }), run })(40, 'a');
    await jobsDone(nodes[0]);
    expect([seen.length, new Set(seen).size, running.most]).toEqual([40, 40, 3]);
  });

  test('a handler that throws keeps its job, and uses no attempt', async () => {
    const logged = nodes.map((node) => captureErrors(node, /^A fault$/));
    await kindOn(nodes, {
      limits: () => ({ concurrency: 1 }),
      run: () => Promise.reject(new Error('A fault')),
    })(1);
    await jobsDone(nodes[0]);
    expect(await nodes[0].sql('SELECT attempts FROM jobs')).toEqual([{ attempts: 0 }]);
    expect(logged.flat()).toEqual(['A job failed and will be run again']);
  });

  test('faults are counted without their message, the waits grow, and a clean run clears them', async () => {
    nodes.forEach((node) => captureErrors(node, /^Ada wrote/));
    let run = () =>
      Promise.reject(Object.assign(new TypeError('Ada wrote\n    at /dist/src/x.js:1'), { code: 'E_X' }));
    await kindOn(nodes, { limits: () => ({ concurrency: 1 }), run: () => run() })(1);
    const state = async () => {
      await jobsDone(nodes[0]);
      const minutes = 'round(extract(epoch FROM due_at - now()) / 60)::int AS minutes';
      return (await nodes[0].sql(`SELECT faults, fault, failing_since, ${minutes} FROM jobs`))[0];
    };
    const runAgain = () =>
      nodes[0].sql(`UPDATE jobs SET due_at = now() RETURNING pg_notify('formhold', 'jobs')`).then(state);
    const first = await state();
    expect(first).toMatchObject({
      faults: 1,
      minutes: 1,
      fault: expect.stringMatching(/^TypeError E_X( at src\/platform\/jobs\/\S+)?$/),
    });
    expect(await runAgain()).toEqual({ ...first, faults: 2, minutes: 2 });
    expect(await readFailingJobs(nodes[0].runtime.database)).toEqual([
      { kind: 'test', count: 1, since: first.failing_since, fault: first.fault },
    ]);
    run = async () => new Date(Date.now() + 300_000);
    expect(await runAgain()).toEqual({ faults: 0, fault: null, failing_since: null, minutes: 5 });
  });

  test('a cause names the place in our code', async () => {
    const error = await nodes[0].app
      .get(Mailer)
      .queue(undefined, {})
      .catch((thrown) => thrown);
    expect(causeOf(error)).toMatch(/^TypeError at src\/platform\/jobs\/job-kind\.[jt]s:\d+$/);
  });

  test('the loop says that it is stuck while it cannot claim, and recovers', async () => {
    const health = nodes[0].app.get(JobLoopHealth);
    let release;
    const stalled = new Promise((resolve) => (release = resolve));
    let asked = 0;
    const limits = () => (asked++, stalled.then(() => ({ concurrency: 1 })));
    await kindOn(nodes, { limits, run: async () => undefined })(1);
    await eventually(() => expect(asked).toBe(2));
    expect(health.problem()).toBeUndefined();
    const clock = jest.spyOn(performance, 'now').mockReturnValue(performance.now() + 16_000);
    const problem = health.problem();
    clock.mockRestore();
    release();
    expect(problem).toMatch(/could not claim jobs for 1\d seconds/);
    await jobsDone(nodes[0]);
    expect(health.problem()).toBeUndefined();
  });

  test('a bad job in a batch waits, and the others take effect once', async () => {
    const logged = nodes.map((node) => captureErrors(node, /division by zero/));
    const runBatch = (transaction, jobs) =>
      transaction.rows(`INSERT INTO instance_facts SELECT n, 1 / (n - 7) FROM unnest($1::int[]) AS n`, [
        jobs.map(({ data }) => data.n),
      ]);
    await kindOn(nodes, { runBatch })(20);
    await jobsDone(nodes[0]);
    expect(await nodes[0].sql('SELECT data, fault FROM jobs')).toEqual([
      { data: { n: 7 }, fault: expect.stringContaining('22012') },
    ]);
    expect(await nodes[0].sql(`SELECT FROM instance_facts WHERE name ~ '^\\d+$'`)).toHaveLength(19);
    expect(logged.flat()).toContain('A job failed and will be run again');
  });

  test('a worker does not start while a kind has no handler', async () => {
    new JobKind('orphan');
    await expect(startTestServer().finally(() => JobKind.declared.delete('orphan'))).rejects.toThrow(
      'orphan',
    );
  });
});

describe('the mailer', () => {
  const mail = noticeMail({
    to: 'ada@example.com',
    subject: 'Hello\r\nBcc: other@example.com',
    paragraphs: ['<b>Grüße</b>'],
    action: { label: 'Open', url: 'https://example.com/secret-link' },
  });
  const queue = (server, transaction) => server.app.get(Mailer).queue(transaction, mail);

  test('writes an .eml file if and only if the transaction commits', async () => {
    const server = await startTestServer();
    const undone = inTransaction(server, (transaction) =>
      queue(server, transaction).then(() => Promise.reject(new Error('Undone'))),
    );
    await expect(undone).rejects.toThrow('Undone');
    await inTransaction(server, (transaction) => queue(server, transaction));
    const [written, ...others] = await mailsTo(server, 'ada@example.com');
    expect([others, written.subject, written.bcc, linkIn(written)]).toEqual([
      [],
      'Hello Bcc: other@example.com',
      undefined,
      'https://example.com/secret-link',
    ]);
    expect(written.html).toContain('&lt;b>Grüße');
  });

  test('keeps a mail, encrypted, while the mail server is down', async () => {
    const smtp = await startSmtpServer();
    await smtp.stop();
    const settings = {
      SMTP_URL: smtp.url,
      MAIL_FROM: 'Acme Forms <forms@example.com>',
      WEBHOOK_RETRY_SCHEDULE: '0.2s,1s,2s,5s',
    };
    const server = await startTestServer(settings);
    await inTransaction(server, (transaction) => queue(server, transaction));
    await eventually(async () =>
      expect(await server.sql('SELECT FROM jobs WHERE attempts > 0')).toHaveLength(1),
    );
    expect(JSON.stringify(await server.sql('SELECT * FROM jobs'))).not.toContain('secret-link');
    await smtp.start();
    await eventually(() => expect(smtp.mails).toHaveLength(1));
    expect(smtp.mails[0].from.value).toEqual([{ name: 'Acme Forms', address: 'forms@example.com' }]);
  });
});
