import { randomBytes } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Injectable } from '@nestjs/common';
import { Settings } from '../../platform/config/settings.js';
import { Keyring } from '../../platform/secrets/keyring.js';

const PURPOSE = 'oidc attempt';
const ATTEMPT_SECONDS = 600;
const MAX_NEXT_LENGTH = 1000;
const DEFAULT_NEXT = '/app';

export interface OidcAttempt {
  state: string;
  nonce: string;
  verifier: string;
  next: string;
  expiresAt: number;
}

/** `next` if it is a path of this origin, and otherwise the dashboard. */
export function ownPath(next: string | null, origin: string): string {
  if (!next?.startsWith('/') || !URL.canParse(next, origin)) return DEFAULT_NEXT;
  const url = new URL(next, origin);
  const path = url.pathname + url.search + url.hash;
  // "/.//host" resolves to a path that a browser would read as another host.
  const own = url.origin === new URL(origin).origin && !path.startsWith('//');
  // As long as it is in the cookie, where a backslash takes two characters.
  const length = JSON.stringify(path).length - '""'.length;
  return own && length <= MAX_NEXT_LENGTH ? path : DEFAULT_NEXT;
}

/** Keeps a sign-in's secrets in a sealed cookie while the browser is at the provider. */
@Injectable()
export class OidcAttempts {
  constructor(
    private readonly keyring: Keyring,
    private readonly settings: Settings,
  ) {}

  begin(response: ServerResponse, next: string | null): OidcAttempt {
    const random = (): string => randomBytes(32).toString('base64url');
    const attempt: OidcAttempt = {
      state: random(),
      nonce: random(),
      verifier: random(),
      next: ownPath(next, this.settings.publicUrl),
      expiresAt: Date.now() + ATTEMPT_SECONDS * 1000,
    };
    this.write(response, this.keyring.seal(PURPOSE, JSON.stringify(attempt)), ATTEMPT_SECONDS);
    return attempt;
  }

  /** Clears the cookie. Throws if it is absent, altered or too old. */
  take(request: IncomingMessage, response: ServerResponse): OidcAttempt {
    this.write(response, '', 0);
    const prefix = `${this.name}=`;
    const cookies = (request.headers.cookie ?? '').split(';').map((cookie) => cookie.trim());
    const sealed = cookies.find((cookie) => cookie.startsWith(prefix))?.slice(prefix.length);
    if (!sealed) throw new Error('The browser sent no sign-in cookie. Did it start at PUBLIC_URL?');
    const attempt = JSON.parse(this.keyring.unseal(PURPOSE, sealed)) as OidcAttempt;
    if (attempt.expiresAt < Date.now()) throw new Error('The sign-in took too long.');
    return attempt;
  }

  private get secure(): boolean {
    return this.settings.publicUrl.startsWith('https:');
  }

  private get name(): string {
    return this.secure ? '__Host-formhold_oidc' : 'formhold_oidc';
  }

  private write(response: ServerResponse, value: string, seconds: number): void {
    const attributes = `Path=/; Max-Age=${seconds}; HttpOnly; SameSite=Lax${this.secure ? '; Secure' : ''}`;
    response.appendHeader('Set-Cookie', `${this.name}=${value}; ${attributes}`);
  }
}
