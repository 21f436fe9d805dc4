import { Housekeeping } from '../../src/platform/background/housekeeping.js';
import { send } from '../support/http.js';
import { JOB_MODES } from '../support/job-modes.js';
import { jobsDone, startSmtpServer } from '../support/mail.js';
import { eventually } from '../support/scratch.js';
import { startTestServer } from '../support/server.js';

for (const [name, describeIn, settings] of JOB_MODES)
  describeIn(name, () => {
    let server, smtp, team;
    const notifications = { to: 'team@example.com' };
    const autoresponder = { subject: 'Thanks, {{name}}', body: '{{form.name}} got it.' };
    const post = (form, body, headers) => send(`${server.url}/f/${form.public_id}`, { form: body, headers });
    const arrived = () => jobsDone(server).then(() => smtp.mails);
    const move = (form, id, folder) => team.put(`/forms/${form.id}/submissions/${id}`, { folder });
    const outcome = (form, expected) =>
      eventually(async () => expect((await team.stored(form))[0]).toMatchObject(expected));
    const retryNow = async () => {
      await jobsDone(server);
      await server.sql('UPDATE jobs SET due_at = now()');
    };

    beforeAll(async () => {
      smtp = await startSmtpServer();
      server = await startTestServer({
        ...(await settings()),
        SMTP_URL: smtp.url,
        WEBHOOK_RETRY_SCHEDULE: '1h',
      });
      team = await server.createTeam();
    });
    beforeEach(() => Object.assign(smtp, { mails: [], refuse: () => undefined }));

    test('a notification has the answers in order, as text, and a repeat sends nothing more', async () => {
      const form = await team.createForm({
        notifications: {
          ...notifications,
          cc: ['cc@example.com'],
          bcc: ['bcc@example.com'],
          subject: '{{form.name}}: {{c}}',
        },
      });
      const body =
        'message=one%0D%0Atwo&c=a&c=b&<script>=<b>x&E-Mail=ada@example.com&_subject=&_cc=x@example.com';
      for (let times = 0; times < 2; times++) await post(form, body, { 'idempotency-key': 'once' });
      const [mail, ...others] = await arrived();
      expect(others).toEqual([]);
      expect(mail.recipients).toEqual(['team@example.com', 'cc@example.com', 'bcc@example.com']);
      expect(mail).toMatchObject({ subject: 'Contact: a, b', replyTo: { text: 'ada@example.com' } });
      expect(mail.bcc).toBeUndefined();
      expect(mail.text).toContain('message:\none\ntwo\n\nc: a, b\n\n<script>: <b>x');
      expect(mail.html).toContain('one<br/>two');
      expect(mail.html).not.toMatch(/<script|<b>/);
      expect((await team.stored(form))[0].mails).toEqual([
        { kind: 'notification', status: 'sent', attempts: 1, error: null, sent_at: expect.any(String) },
      ]);
    });

    test('_subject and _replyto win, and their line breaks add no header', async () => {
      const form = await team.createForm({ notifications: { ...notifications, subject: 'Ours' } });
      const email = 'ada@example.com';
      await post(form, { email, _subject: 'Hi\r\nX-Extra: 1', _replyto: 'a@example.com\r\nX-Extra: 1' });
      await arrived();
      await post(form, { email, _replyto: 'other@example.com' });
      expect(
        (await arrived()).map((mail) => [mail.subject, mail.replyTo.text, mail.headers.has('x-extra')]),
      ).toEqual([
        ['Hi X-Extra: 1', email, false],
        ['Ours', 'other@example.com', false],
      ]);
    });

    test('mail outlasts an outage, unless its submission is deleted', async () => {
      const form = await team.createForm({ notifications });
      await smtp.stop();
      const { id } = (await post(form, { a: 'deleted' })).body;
      await post(form, { a: 'kept' });
      await jobsDone(server);
      await outcome(form, { status: 'processed', mails: [{ status: 'failed', attempts: 1 }] });
      await team.delete(`/forms/${form.id}/submissions/${id}`);
      await smtp.start();
      await retryNow();
      expect(await arrived()).toMatchObject([{ text: expect.stringContaining('kept') }]);
      await outcome(form, { mails: [{ status: 'sent', attempts: 2, error: null }] });
    });

    test('only refused recipients are retried, under the same Message-ID', async () => {
      const form = await team.createForm({ notifications: { ...notifications, bcc: 'late@bücher.example' } });
      smtp.refuse = (address) => (address.startsWith('late') ? 451 : undefined);
      await post(form, { a: '1' });
      await outcome(form, { mails: [{ status: 'failed' }] });
      expect(JSON.stringify(await team.stored(form))).not.toContain('@');
      smtp.refuse = () => undefined;
      await retryNow();
      const [first, second] = await arrived();
      expect([first.recipients, second.recipients]).toEqual([
        ['team@example.com'],
        [expect.stringMatching(/^late@/)],
      ]);
      expect(second.messageId).toBe(first.messageId);
    });

    test.each([
      ['inbox', 'failed'],
      ['spam', 'spam'],
    ])('a dead notification in %s leaves the status %s', async (folder, status) => {
      const form = await team.createForm({ notifications });
      smtp.refuse = () => 451;
      const { id } = (await post(form, { a: '1' })).body;
      await jobsDone(server);
      await move(form, id, folder);
      await retryNow();
      await outcome(form, {
        status,
        mails: [{ status: 'dead', attempts: 2, error: 'The mail server refused the recipient (451).' }],
      });
      expect((await move(form, id, 'inbox')).body.data.status).toBe('failed');
    });

    test('spam sends nothing until it is rescued, and then once', async () => {
      const form = await team.createForm({ notifications, autoresponder });
      const { id } = (
        await post(form, { name: 'Ada', email: 'ada@example.com', _gotcha: 'x', _subject: 'Kept' })
      ).body;
      expect(await arrived()).toEqual([]);
      for (const folder of ['inbox', 'spam', 'inbox']) {
        await move(form, id, folder);
        expect((await arrived()).map((mail) => mail.subject).sort()).toEqual(['Kept', 'Thanks, Ada']);
      }
    });

    test('the autoresponder writes once an hour to an address, also under simultaneous posts', async () => {
      const form = await team.createForm({ autoresponder });
      const age = () => server.sql(`UPDATE visitor_replies SET claimed_at = claimed_at - interval '1 hour'`);
      await Promise.all(
        ['ada', 'ADA', 'Ada', 'ada', 'ada', 'no one'].map((who) =>
          post(form, { email: `${who}@example.com` }),
        ),
      );
      expect(await arrived()).toMatchObject([{ recipients: ['ada@example.com'], text: 'Contact got it.\n' }]);
      expect(smtp.mails[0].headers.get('auto-submitted')).toBe('auto-replied');
      expect(JSON.stringify(await server.sql('SELECT * FROM visitor_replies'))).not.toContain('@');
      await post(await team.createForm({ autoresponder }), { email: 'ada@example.com' });
      expect(await arrived()).toHaveLength(2);
      await age();
      await post(form, { email: 'ada@example.com' });
      expect(await arrived()).toHaveLength(3);
      await age();
      await server.app.get(Housekeeping).run();
      expect(await server.sql('SELECT * FROM visitor_replies')).toEqual([]);
    });

    test('a sample reports its outcome and stores nothing', async () => {
      const form = await team.createForm({ notifications });
      const sample = async () => (await team.post(`/forms/${form.id}/notifications/test`)).body.data;
      expect(await sample()).toEqual({ status: 'sent', sent_to: ['team@example.com'], error: null });
      smtp.refuse = () => 550;
      expect(await sample()).toMatchObject({ status: 'failed', sent_to: [] });
      expect(await arrived()).toMatchObject([{ subject: '[Test] New submission to Contact' }]);
      expect(await team.stored(form)).toEqual([]);
    });
  });
