import { mkdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { domainToASCII } from 'node:url';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import type { Transporter } from 'nodemailer';
import { Settings } from '../config/settings.js';
import type { IdentifiedMail } from './mail.js';

export const MAIL_CONNECTIONS = 5;

interface Sent {
  message?: Buffer;
  rejected?: string[];
}

const oneLine = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ').trim();

// The server sees, and so refuses, an international domain in its ASCII spelling.
const onTheWire = (address: string): string => address.replace(/[^@]+$/, (domain) => domainToASCII(domain));

/** Sends a mail now: over SMTP_URL, or else into a file in the data folder. */
@Injectable()
export class MailTransport implements OnApplicationShutdown {
  private readonly pools: { account?: Promise<Transporter>; bulk?: Promise<Transporter> } = {};

  constructor(private readonly settings: Settings) {}

  /** Throws unless the mail was taken for someone. Gives the recipients that the server refused. */
  async send({ id, fromName, subject, bulk, ...mail }: IdentifiedMail, onlyTo?: string[]): Promise<string[]> {
    const { name, address } = this.settings.mailFrom;
    const transporter = await (this.pools[bulk ? 'bulk' : 'account'] ??= this.open());
    const sent = (await transporter.sendMail({
      ...mail,
      from: { name: oneLine(fromName ?? name), address },
      subject: oneLine(subject),
      messageId: `<${id}@${address.split('@').at(-1)}>`,
      envelope: onlyTo && { from: address, to: onlyTo },
      disableFileAccess: true,
      disableUrlAccess: true,
    })) as Sent;
    if (sent.message) await this.writeFile(id, sent.message);
    const refused = new Set(sent.rejected?.map(onTheWire));
    const recipients = onlyTo ?? [mail.to, mail.cc ?? [], mail.bcc ?? []].flat();
    return recipients.filter((recipient) => refused.has(onTheWire(recipient)));
  }

  async onApplicationShutdown(): Promise<void> {
    for (const pool of Object.values(this.pools)) (await pool).close();
  }

  private async open(): Promise<Transporter> {
    const { createTransport } = await import('nodemailer');
    if (!this.settings.smtpUrl)
      return createTransport({ streamTransport: true, buffer: true, newline: 'windows' });
    // nodemailer reads options from the URL's query, where the operator's own take precedence.
    const url = new URL(this.settings.smtpUrl);
    const defaults = {
      pool: true,
      maxConnections: MAIL_CONNECTIONS,
      maxRequeues: 1,
      connectionTimeout: 10_000,
      greetingTimeout: 10_000,
      socketTimeout: 30_000,
    };
    for (const [name, value] of Object.entries(defaults)) {
      if (!url.searchParams.has(name)) url.searchParams.set(name, String(value));
    }
    return createTransport(url.href);
  }

  private async writeFile(id: string, message: Buffer): Promise<void> {
    const { mailFolder } = this.settings;
    await mkdir(mailFolder, { recursive: true, mode: 0o700 });
    const draft = join(mailFolder, `.${id}.draft`);
    await writeFile(draft, message, { mode: 0o600, flush: true });
    await rename(draft, join(mailFolder, `${id}.eml`));
  }
}
