import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import passport from 'passport';
import { Strategy, type VerifyFunctionWithRequest } from 'passport-http-bearer';
import { Settings } from '../platform/config/settings.js';
import { ApiError } from '../platform/errors/api-error.js';
import { clientAddress } from '../platform/network/client-address.js';
import type { Caller } from './caller.js';
import { TokenCallers } from './token-callers.js';

/** All of a request that the strategy sees. It would also take a token from the query, which ends up in proxies' logs. */
interface Credentials {
  headers: { authorization: string | undefined };
  ip: string;
}

type Verified = (error: Error | null, caller?: Caller | false, challenge?: unknown) => void;

@Injectable()
export class BearerAuthenticator {
  private readonly passport = new passport.Passport();

  constructor(
    callers: TokenCallers,
    private readonly settings: Settings,
  ) {
    const verify: VerifyFunctionWithRequest = ({ ip }, secret, done) =>
      void callers.find(secret, ip!).then((caller) => done(null, caller ?? false), done);
    this.passport.use(new Strategy({ realm: 'Formhold', passReqToCallback: true }, verify));
  }

  authenticate(request: IncomingMessage): Promise<Caller> {
    const credentials: Credentials = {
      headers: { authorization: request.headers.authorization?.replace(/\s+/, ' ') },
      ip: clientAddress(request, this.settings.trustProxy),
    };
    return new Promise((resolve, reject) => {
      const verified: Verified = (error, caller, challenge) =>
        caller ? resolve(caller) : reject(error ?? unauthorized(challenge));
      const middleware = this.passport.authenticate('bearer', { session: false }, verified) as (
        request: Credentials,
        response: object,
        next: (error: unknown) => void,
      ) => void;
      middleware(credentials, {}, reject);
    });
  }
}

function unauthorized(challenge: unknown): ApiError {
  return new ApiError({
    status: 401,
    code: 'unauthorized',
    message: 'The token is missing, wrong, expired or revoked.',
    tip: 'Send the header "Authorization: Bearer fh_live_...".',
    headers: { 'WWW-Authenticate': typeof challenge === 'string' ? challenge : 'Bearer realm="Formhold"' },
  });
}
