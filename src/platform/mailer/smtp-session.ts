import { createTransport, type SendMailOptions } from 'nodemailer';
import MailComposer from 'nodemailer/lib/mail-composer';
import SMTPConnection, { type SMTPConnectionOptions } from 'nodemailer/lib/smtp-connection';
import type { SmtpError } from './mail-failure.js';

type Done<Result> = (error?: Error | null, result?: Result) => void;

interface Options extends SMTPConnectionOptions {
  auth?: { user?: string; pass?: string };
  port?: number;
  authMethod?: string;
  forceAuth?: boolean;
}

/** One connection of its own, for what nodemailer's pool hides: what the server offers, and how it is reached. */
export class SmtpSession {
  offersUtf8: boolean = false;
  loggedIn: boolean = false;
  private connection?: SMTPConnection;
  private fail: (error: Error) => void = () => undefined;

  private constructor(private readonly signal?: AbortSignal) {}

  /** Connects and logs in as the pool would, does the work, and hangs up. */
  static async with<Result>(
    url: URL,
    signal: AbortSignal | undefined,
    work: (session: SmtpSession) => Promise<Result> | Result,
  ): Promise<Result> {
    const session = new SmtpSession(signal);
    const giveUp = (): void => session.fail(session.timeout());
    signal?.addEventListener('abort', giveUp);
    try {
      await session.open(url);
      return await work(session);
    } finally {
      signal?.removeEventListener('abort', giveUp);
      session.connection?.quit();
      session.connection?.close();
    }
  }

  get encrypted(): boolean {
    return this.connection!.secure;
  }

  /** Only where `offersUtf8`. */
  sendAsUtf8(mail: SendMailOptions): Promise<SmtpError> {
    // nodemailer declares SMTPUTF8 for the envelope's addresses only, and has no option for a header's.
    const wire = this.connection as unknown as { _sendCommand(line: string, logged?: string): void };
    const sendCommand = wire._sendCommand.bind(wire);
    wire._sendCommand = (line, logged): void =>
      sendCommand(/^MAIL FROM:(?!.*> .*SMTPUTF8)/.test(line) ? `${line} SMTPUTF8` : line, logged);
    const message = new MailComposer(mail).compile();
    const envelope = { ...message.getEnvelope(), use8BitMime: true };
    return this.step((done) => this.connection!.send(envelope, message.createReadStream(), done));
  }

  private async open(url: URL): Promise<void> {
    // An unused transport knows what the URL's `service` and `proxy` mean.
    const { transporter, getSocket } = createTransport(url.href);
    const { options } = transporter as unknown as { options: Options };
    const proxied = getSocket && (await this.step<object | false>((done) => getSocket({ ...options }, done)));
    const connection = (this.connection = new SMTPConnection({ ...options, ...proxied }));
    connection.on('error', (error: Error) => this.fail(error));
    await this.step((done) => connection.connect(done));
    this.offersUtf8 = /^250[ -]SMTPUTF8\s*$/im.test(connection.lastServerResponse || '');
    if (!options.auth || !(connection.allowsAuth || options.forceAuth)) return;
    await this.step((done) => connection.login({ ...options.auth, method: options.authMethod }, done));
    this.loggedIn = true;
  }

  private step<Result>(start: (done: Done<Result>) => void): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.fail = reject;
      if (this.signal?.aborted) reject(this.timeout());
      else start((error, result) => (error ? reject(error) : resolve(result!)));
    });
  }

  /** Named as nodemailer names its own, by how far the connection came. */
  private timeout(): Error {
    const isConnected = this.connection?.stage === 'connected';
    const timeoutType = !isConnected
      ? 'CONNECT_TIMEOUT'
      : this.connection?.lastServerResponse
        ? 'SOCKET_TIMEOUT'
        : 'GREETING_TIMEOUT';
    return Object.assign(new Error('The time limit ran out.'), { code: 'ETIMEDOUT', timeoutType });
  }
}
