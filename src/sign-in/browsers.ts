import type { IncomingMessage, ServerResponse } from 'node:http';
import { Injectable } from '@nestjs/common';
import { SessionCookie } from '../access/session-cookie.js';
import { Settings } from '../platform/config/settings.js';
import { clientAddress } from '../platform/network/client-address.js';
import { ShownAs } from '../platform/openapi/shown.js';
import { UserSummary } from '../teams/me.controller.js';
import type { OpenedSession } from './sign-in.service.js';

export class SignedInUser {
  @ShownAs(UserSummary) user!: UserSummary;
}

/** The HTTP side of the routes that people use before they have a session. */
@Injectable()
export class Browsers {
  constructor(
    private readonly cookie: SessionCookie,
    private readonly settings: Settings,
  ) {}

  ip(request: IncomingMessage): string {
    return clientAddress(request, this.settings.trustProxy);
  }

  admit(response: ServerResponse, { user, secret }: OpenedSession): { data: SignedInUser } {
    this.cookie.set(response, secret);
    return { data: { user } };
  }
}
