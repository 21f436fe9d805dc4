import { once } from 'node:events';
import { createServer } from 'node:net';
import { Settings } from '../../src/platform/config/settings.js';
import { MailTransport } from '../../src/platform/mailer/mail-transport.js';
import { Mailer } from '../../src/platform/mailer/mailer.js';
import { passwordWarning, withDefaults } from '../../src/platform/mailer/smtp-url.js';
import { send } from '../support/http.js';
import { jobsDone, startSmtpServer } from '../support/mail.js';
import { atEnd, pause } from '../support/scratch.js';
import { startTestServer } from '../support/server.js';

const MAIL = { id: 'mail_1', to: 'team@example.com', subject: 'Hello', text: 'Hello' };
const JORG = 'jörg@example.com';
const PASSWORD = 'p/w#1';
const withLogin = ({ url }, password = PASSWORD) =>
  url.replace('//', `//ada:${encodeURIComponent(password)}@`);

function transportTo(SMTP_URL) {
  const transport = new MailTransport(new Settings({ SMTP_URL }));
  atEnd(() => transport.onApplicationShutdown());
  return transport;
}

let smtp, server, team, password;
beforeAll(async () => {
  smtp = await startSmtpServer({
    disabledCommands: ['STARTTLS'],
    allowInsecureAuth: true,
    onAuth: (given, _, done) => done(given.password === password ? null : new Error('No'), { user: 'ada' }),
  });
  // Without a pool, each mail logs in anew.
  server = await startTestServer({
    SMTP_URL: `${withLogin(smtp)}?pool=false`,
    WEBHOOK_RETRY_SCHEDULE: '1h,1h',
  });
  team = await server.createTeam();
});
beforeEach(() => {
  password = PASSWORD;
  Object.assign(smtp, { mails: [], refuse: () => undefined, judge: () => undefined });
});

async function arrive(settings, json = { a: '1' }) {
  const form = await team.createForm({ notifications: { to: 'team@example.com' }, ...settings });
  await send(form.endpoint, { json });
  await jobsDone(server);
  return { form, stored: async () => (await team.stored(form))[0] };
}
const retryNow = () => server.sql('UPDATE jobs SET due_at = now()').then(() => jobsDone(server));

describe('an address that ASCII cannot spell', () => {
  const replyTo = ({ headerLines }) =>
    Buffer.from(headerLines.find(({ key }) => key === 'reply-to')?.line ?? '', 'latin1').toString();

  test('goes with SMTPUTF8 where that is offered', async () => {
    await arrive({ autoresponder: { body: 'Thanks' } }, { email: JORG });
    const to = (address) => smtp.mails.find(({ recipients }) => recipients.includes(address));
    expect([to('team@example.com').utf8, to(JORG).utf8]).toEqual([true, true]);
    expect(replyTo(to('team@example.com'))).toContain(JORG);
  });

  test('is left out of the headers where the server offers SMTPUTF8 and then refuses it', async () => {
    smtp.judge = ({ utf8 }) => utf8 && 553;
    await arrive({}, { _replyto: JORG });
    expect(smtp.mails.map(replyTo)).toEqual(['']);
    expect(smtp.mails[0].text).toContain(JORG);
  });

  test('keeps nobody else from the mail on a 7-bit server', async () => {
    const old = await startSmtpServer({ hideSMTPUTF8: true });
    const transport = transportTo(old.url);
    expect(await transport.send({ ...MAIL, cc: [JORG, 'a@bücher.example'], replyTo: JORG })).toMatchObject({
      reached: ['team@example.com', 'a@bücher.example'],
      refused: [JORG],
      failure: { cause: 'no_smtputf8', final: true },
    });
    expect(old.mails.map((mail) => [mail.utf8, replyTo(mail)])).toEqual([[false, '']]);
  });
});

describe('a refusal', () => {
  test('is final for the recipient with a 5xx, while one with a 4xx is retried', async () => {
    const asked = [];
    smtp.refuse = (address) => ({ gone: 550, late: 451 })[address.split('@')[0]];
    const to = ['team@example.com', 'gone@example.com', 'late@example.com'];
    const { stored } = await arrive({ notifications: { to } });
    smtp.refuse = (address) => void asked.push(address);
    await retryNow();
    expect(asked).toEqual(['late@example.com']);
    expect(await stored()).toMatchObject({ status: 'failed', mails: [{ status: 'dead', attempts: 2 }] });
  });

  test.each([
    ['refuse', 550, 'The mail server refused the recipient (550).'],
    ['judge', 554, 'The mail server refused the message (554).'],
  ])('by %s with %i ends every kind of mail at once', async (hook, code, error) => {
    smtp[hook] = () => code;
    const { form, stored } = await arrive(
      { autoresponder: { body: 'Thanks' } },
      { email: 'ada@example.com' },
    );
    await team.post(`/forms/${form.id}/submissions/${(await stored()).id}/send-reply`, { content: 'Hi' });
    await server.runtime.database.transaction((transaction) =>
      server.app.get(Mailer).queue(transaction, MAIL),
    );
    await jobsDone(server);
    const dead = { status: 'dead', attempts: 1, error };
    expect(await stored()).toMatchObject({ mails: [dead, dead], reply: { status: 'failed' } });
    expect(await server.sql('SELECT lane FROM jobs')).toEqual([]);
  });

  test('of the login is no verdict on the mail', async () => {
    password = 'changed';
    const { stored } = await arrive();
    const error = 'The mail server refused the login (535).';
    expect((await stored()).mails).toMatchObject([{ status: 'failed', error }]);
    password = PASSWORD;
    await retryNow();
    expect(smtp.mails).toHaveLength(1);
  });
});

test('a slow answer to the message is awaited for ten minutes, unless a person is waiting', async () => {
  expect(withDefaults(smtp.url).searchParams.get('socketTimeout')).toBe('600000');
  smtp.judge = () => pause(600).then(() => 451);
  const { failure } = await transportTo(withLogin(smtp)).send(MAIL, { withinMs: 300 });
  expect(failure).toMatchObject({ cause: 'timed_out', final: false });
});

test('a check and a send name the same cause, and a check sends nothing', async () => {
  const silent = createServer((socket) => socket.resume());
  await once(silent.listen(0, '127.0.0.1'), 'listening');
  atEnd(() => silent.close());
  const silentUrl = `smtp://127.0.0.1:${silent.address().port}`;
  const untrusted = await startSmtpServer({ disabledCommands: ['AUTH'], logger: false });
  const stopped = await startSmtpServer();
  await stopped.stop();
  for (const [url, cause] of [
    [stopped.url, 'connection_refused'],
    [`${silentUrl}?greetingTimeout=50`, 'no_greeting'],
    [withLogin(smtp, 'wrong'), 'login_refused'],
    [`${withLogin(smtp)}?requireTLS=true`, 'no_starttls'],
    [smtp.url.replace('smtp:', 'smtps:'), 'tls_failed'],
    [untrusted.url, 'certificate'],
  ]) {
    const transport = transportTo(url);
    const [check, { failure }] = await Promise.all([transport.verify(), transport.send(MAIL)]);
    expect([check.ok, check.cause, failure.cause, failure.final]).toEqual([false, cause, cause, false]);
  }
  expect((await transportTo(smtp.url).send(MAIL)).failure).toMatchObject({
    cause: 'login_needed',
    final: false,
  });
  expect(await transportTo(silentUrl).verify(200)).toMatchObject({ ok: false, cause: 'no_greeting' });
  expect(await transportTo(withLogin(smtp)).verify()).toEqual({
    ok: true,
    message: expect.stringMatching(/takes the login, without encryption/),
    warning: expect.stringContaining('requireTLS=true'),
  });
  const trusted = await transportTo(`${untrusted.url}?tls.rejectUnauthorized=false`).verify();
  expect(trusted).toEqual({ ok: true, message: expect.stringContaining('over TLS') });
  expect(smtp.mails).toEqual([]);
});

test('SMTP_URL says what is wrong with its password', () => {
  for (const raw of ['p/w', 'p#w', 'p?w', '123/w', '123#w', '123?w'])
    expect(() => new Settings({ SMTP_URL: `smtp://ada:${raw}@127.0.0.1:587` })).toThrow(
      /SMTP_URL.*percent-encode/,
    );
  for (const safe of ['smtps://a:b@127.0.0.1', 'smtp://a:b@127.0.0.1?requireTLS=true', 'smtp://127.0.0.1'])
    expect(passwordWarning(safe)).toBeUndefined();
});
