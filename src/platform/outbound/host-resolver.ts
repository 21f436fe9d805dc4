import { lookup, Resolver } from 'node:dns/promises';

const MAX_SYSTEM_LOOKUPS_WAITING = 32;

/** Asks DNS over sockets: the system's resolver holds one of libuv's few threads for as long as a slow name takes. */
export class HostResolver {
  private readonly dns = new Resolver({ timeout: 1500, tries: 2 });
  private readonly pending = new Map<string, Promise<string[]>>();
  private systemTurn: Promise<unknown> = Promise.resolve();
  private systemWaiting = 0;

  /** `privateNames`: whether the hosts file and search domains count, which only the system's resolver knows. */
  constructor(private readonly privateNames: boolean) {}

  resolve(host: string): Promise<string[]> {
    if (/(^|\.)localhost\.?$/.test(host)) return Promise.resolve(['127.0.0.1', '::1']);
    const answer = this.pending.get(host) ?? this.ask(host).finally(() => this.pending.delete(host));
    this.pending.set(host, answer);
    return answer;
  }

  close(): void {
    this.dns.cancel();
  }

  private async ask(host: string): Promise<string[]> {
    const answers = await Promise.allSettled([this.dns.resolve4(host), this.dns.resolve6(host)]);
    const addresses = answers.flatMap((answer) => (answer.status === 'fulfilled' ? answer.value : []));
    const wasCutShort = answers.some(
      (answer) =>
        answer.status === 'rejected' &&
        ['ETIMEOUT', 'ECANCELLED'].includes((answer.reason as NodeJS.ErrnoException).code ?? ''),
    );
    return addresses.length > 0 || wasCutShort || !this.privateNames ? addresses : this.askSystem(host);
  }

  /** One name at a time, so it never holds more than one thread. */
  private async askSystem(host: string): Promise<string[]> {
    if (this.systemWaiting >= MAX_SYSTEM_LOOKUPS_WAITING) return [];
    this.systemWaiting += 1;
    const turn = this.systemTurn.then(() => lookup(host, { all: true })).catch(() => []);
    this.systemTurn = turn;
    const found = await turn;
    this.systemWaiting -= 1;
    return found.map(({ address }) => address);
  }
}
