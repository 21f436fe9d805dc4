import { Shown, ShownAs, ShownTime } from '../platform/openapi/shown.js';
import type { Token } from './token.entity.js';

export class TokenResource {
  @Shown('tok_01KS0Z3V8N6Q2W4E7R9T1Y5M3P') id!: string;
  @Shown('CI bot') name!: string;
  @Shown(['forms:read'], "As minted. The user's present role may allow less.") abilities!: string[];
  @Shown(['frm_01KS0Z3V8N6Q2W4E7R9T1Y5M3P'], 'Null for all forms.', { nullable: true }) form_ids!:
    string[] | null;
  @ShownTime('Null for never.', { nullable: true }) expires_at!: Date | null;
  @Shown('x7Qe', 'The end of the secret.') last4!: string;
  @ShownTime('Accurate to a minute.', { nullable: true }) last_used_at!: Date | null;
  @ShownTime() created_at!: Date;
}

export class MintedToken {
  @ShownAs(TokenResource) data!: TokenResource;
  @Shown('fh_live_...', 'The secret, shown only this once.') token!: string;
}

export function presentToken(token: Token): TokenResource {
  const { id, name, abilities, form_ids, expires_at, last4, last_used_at, created_at } = token;
  return { id, name, abilities, form_ids, expires_at, last4, last_used_at, created_at };
}
