import { JobTable } from '../../src/platform/jobs/job-table.js';
import { noticeMail } from '../../src/platform/mailer/mail-layout.js';
import { Mailer } from '../../src/platform/mailer/mailer.js';
import { send } from '../support/http.js';
import { captureErrors } from '../support/logged-errors.js';
import { jobsDone, startSmtpServer } from '../support/mail.js';
import { startModel } from '../support/model.js';
import { eventually, pause } from '../support/scratch.js';
import { startTestServer } from '../support/server.js';
import { hookedForm, LOOPBACK_ONLY } from '../support/webhooks.js';

const METRICS_TOKEN = 'the-token-of-the-scraper';
let server, smtp, model;

beforeAll(async () => {
  [smtp, model] = await Promise.all([startSmtpServer(), startModel()]);
  server = await startTestServer({ ...LOOPBACK_ONLY, ...model.settings, SMTP_URL: smtp.url, METRICS_TOKEN });
  // A full disk refuses some writes and takes others. Each row of `refused` names a kind that fails.
  await server.sql(`
    CREATE TABLE refused (what text);
    CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      IF EXISTS (SELECT FROM refused WHERE what = TG_ARGV[0]) THEN RAISE 'No space left' USING ERRCODE = '53100'; END IF;
      RETURN NULL;
    END $$;
    CREATE TRIGGER a AFTER UPDATE ON webhook_deliveries EXECUTE FUNCTION refuse('outcomes');
    CREATE TRIGGER a AFTER UPDATE ON submissions FOR EACH ROW
      WHEN (NEW.mails::text LIKE '%"sent"%' OR NEW.reply->>'status' = 'sent' OR NEW.spam_check = 'scored')
      EXECUTE FUNCTION refuse('outcomes');
    CREATE TRIGGER a AFTER DELETE ON jobs FOR EACH ROW WHEN (OLD.lane = 'mail') EXECUTE FUNCTION refuse('outcomes');
    CREATE TRIGGER b AFTER UPDATE ON jobs FOR EACH ROW WHEN (OLD.lease = NEW.lease AND NEW.due_at > OLD.due_at)
      EXECUTE FUNCTION refuse('renewals')`);
});

const fillDisk = () => server.sql(`INSERT INTO refused VALUES ('outcomes'), ('renewals')`);
const freeDisk = () => server.sql('DELETE FROM refused');
const unsavedAre = (node, count) =>
  eventually(async () =>
    expect(
      (await send(`${node.url}/metrics`, { token: METRICS_TOKEN })).text.match(
        /^formhold_unsaved_outcomes (\d+)/m,
      )[1],
    ).toBe(String(count)),
  );
const letLeasesRunOut = () =>
  server.sql(
    `UPDATE jobs SET due_at = now() WHERE lease IS NOT NULL RETURNING pg_notify('formhold', 'jobs')`,
  );

test('each webhook, mail, reply and model call is made once, and recorded when there is space again', async () => {
  const logged = captureErrors(server, /No space left/);
  const { team, form, receiver, submit, logShows } = await hookedForm(server);
  const mailing = { notifications: { to: [team.user.email] }, autoresponder: { body: 'Thanks' } };
  await team.put(`/forms/${form.id}`, mailing);
  const [scored, replied] = [await team.createForm({ ai: { spam: true } }), await team.createForm()];
  const asked = (await send(replied.endpoint, { json: { email: 'ben@example.com' } })).body.id;
  await jobsDone(server);

  await fillDisk();
  await submit({ email: 'visitor@example.com' });
  await send(scored.endpoint, { json: { message: 'Hello' } });
  const reply = await team.post(`/forms/${replied.id}/submissions/${asked}/send-reply`, { content: 'Yes' });
  expect(reply.status).toBe(200);
  const notice = noticeMail({ to: 'ada@example.com', subject: 'Hello', paragraphs: ['Hello'] });
  await server.runtime.database.transaction((transaction) =>
    server.app.get(Mailer).queue(transaction, notice),
  );
  await unsavedAre(server, 6);
  await letLeasesRunOut();
  await server.sql('UPDATE credit_holds SET expires_at = now()');
  await pause(300);
  await freeDisk();

  await unsavedAre(server, 0);
  await jobsDone(server);
  expect((await logShows('succeeded'))[0].attempts).toBe(1);
  expect((await team.stored(scored))[0]).toMatchObject({
    spam: { score: 0.05 },
    processing: { status: 'completed' },
  });
  expect((await team.stored(replied))[0].reply.status).toBe('sent');
  expect(smtp.mails.flatMap(({ recipients }) => recipients).sort()).toEqual(
    ['ada@example.com', 'ben@example.com', 'visitor@example.com', team.user.email].sort(),
  );
  expect([receiver.requests.length, model.requests.length]).toEqual([1, 1]);
  expect(logged).toEqual([expect.stringContaining('cannot be saved')]);
});

test('no other worker takes a job whose lease cannot be renewed, and its worker still stops', async () => {
  captureErrors(server, /No space left/);
  const { receiver, submit } = await hookedForm(server);
  await fillDisk();
  await submit();
  await unsavedAre(server, 1);
  const locks = `SELECT FROM pg_locks JOIN pg_database ON database = oid
    WHERE locktype = 'advisory' AND datname = current_database()
      AND objid = (SELECT hashtextextended('job ' || id, 0) & 4294967295 FROM jobs)`;
  await eventually(async () => expect(await server.sql(locks)).toHaveLength(1), 10_000);

  const other = await startTestServer({ ...server.environment, ROLE: 'api' });
  const [{ lane }] = await server.sql('SELECT lane FROM jobs');
  const claim = () => other.app.get(JobTable).claim([{ lane, concurrency: 10 }], 10);
  await letLeasesRunOut();
  expect(await claim()).toEqual([]);

  await server.stop();
  expect(receiver.requests).toHaveLength(1);
  await other.sql('UPDATE jobs SET due_at = now()');
  await eventually(async () => expect(await claim()).toHaveLength(1));
});
