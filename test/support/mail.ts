import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { atEnd, eventually } from './scratch.js';

/** Waits until no job is due or running. */
export function jobsDone(server) {
  return eventually(async () =>
    expect(await server.sql('SELECT lane FROM jobs WHERE due_at <= now() OR lease IS NOT NULL')).toEqual([]),
  );
}

/** The parsed .eml files of a server without SMTP_URL, oldest first, once its jobs are done. */
export async function mailsTo(server, address) {
  await jobsDone(server);
  const folder = join(server.environment.DATA_DIR, 'mail');
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.eml')) : [];
  const mails = await Promise.all(names.sort().map((name) => simpleParser(readFileSync(join(folder, name)))));
  return mails.filter((mail) => mail.to.value.some((recipient) => recipient.address === address));
}

export const linkIn = (mail) => /https?:\/\/\S+/.exec(mail.text)[0];

/**
 * A real SMTP server on loopback. `mails` holds what arrived, parsed, with the envelope's `recipients`.
 * `refuse(address)` and, after DATA, `judge` may return an SMTP code; `stop` and `start` make an outage. `options` go to the server.
 */
export async function startSmtpServer(options = {}) {
  let server;
  let port = 0;
  const smtp = {
    mails: [],
    refuse: () => undefined,
    judge: () => undefined,
    async start() {
      server = new SMTPServer({
        disabledCommands: ['AUTH', 'STARTTLS'],
        disableReverseLookup: true,
        closeTimeout: 1,
        onRcptTo({ address }, _, done) {
          const responseCode = smtp.refuse(address);
          done(responseCode && Object.assign(new Error('Refused'), { responseCode }));
        },
        async onData(stream, session, done) {
          const recipients = session.envelope.rcptTo.map(({ address }) => address);
          const bytes = await buffer(stream);
          const utf8 = Boolean(session.envelope.mailFrom.args?.SMTPUTF8);
          // RFC 6532: a header may hold UTF-8 only in a transaction that declared SMTPUTF8.
          const isUndeclared = !utf8 && /[\x80-\xff]/.test(bytes.toString('latin1').split('\r\n\r\n')[0]);
          const responseCode = isUndeclared ? 554 : await smtp.judge({ utf8 });
          if (responseCode) return done(Object.assign(new Error('Refused'), { responseCode }));
          smtp.mails.push({ ...(await simpleParser(bytes)), recipients, utf8 });
          done();
        },
        ...options,
      }).on('error', () => undefined);
      await once(server.listen(port, '127.0.0.1'), 'listening');
      port = server.server.address().port;
    },
    stop: () => new Promise((resolve) => server.close(resolve)),
  };
  await smtp.start();
  atEnd(smtp.stop);
  return Object.assign(smtp, { url: `smtp://127.0.0.1:${port}` });
}
