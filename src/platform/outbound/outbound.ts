import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import type { Agent } from 'undici';
import { Settings } from '../config/settings.js';
import { type Guard, refuseUrl } from './destination.js';
import { exchange, failure, type OutboundAnswer, type OutboundRequest } from './exchange.js';
import { createGuardedAgent } from './guarded-agent.js';
import { HostResolver } from './host-resolver.js';

export type { OutboundAnswer, OutboundRequest };

/** HTTP to URLs that users chose. */
@Injectable()
export class Outbound implements OnApplicationShutdown {
  private readonly resolver: HostResolver;
  private readonly guard: Guard;
  private agent: Promise<Agent> | undefined;

  constructor(settings: Settings) {
    this.resolver = new HostResolver(settings.outboundAllow.length > 0);
    this.guard = { allowed: settings.outboundAllow, resolve: (host) => this.resolver.resolve(host) };
  }

  /** Why the URL is refused, or null. */
  checkUrl(url: string): Promise<string | null> {
    return refuseUrl(url, this.guard);
  }

  /** Never throws, and follows no redirect. */
  async send(request: OutboundRequest): Promise<OutboundAnswer> {
    try {
      this.agent ??= createGuardedAgent(this.guard);
      return await exchange(await this.agent, request);
    } catch (error) {
      return failure(error);
    }
  }

  async onApplicationShutdown(): Promise<void> {
    this.resolver.close();
    await (await this.agent)?.destroy();
  }
}
