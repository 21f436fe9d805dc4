import { Shown, ShownTime } from '../platform/openapi/shown.js';
import type { OAuthGrant } from './oauth.entity.js';

export class GrantResource {
  @Shown('grt_01KS0Z3V8N6Q2W4E7R9T1Y5M3P') id!: string;
  @Shown('Chat app', 'What the client calls itself; not verified.') client_name!: string;
  @Shown('chat.example.com', 'Where the authorization code was sent.') redirect_host!: string;
  @Shown(['forms:read'], "As allowed. The user's present role may allow less.") abilities!: string[];
  @ShownTime('Accurate to a minute.', { nullable: true }) last_used_at!: Date | null;
  @ShownTime() created_at!: Date;
}

export function presentGrant(grant: OAuthGrant): GrantResource {
  const { id, client_name, redirect_host, abilities, last_used_at, created_at } = grant;
  return { id, client_name, redirect_host, abilities, last_used_at, created_at };
}
