import { Injectable } from '@nestjs/common';
import { audit, operatorIn } from '../audit/audit.js';
import type { Form } from '../forms/form.entity.js';
import { recordConsent } from '../forms/recipients.js';
import { Settings } from '../platform/config/settings.js';
import { Database, type Transaction } from '../platform/database/database.js';
import { sha256 } from '../platform/secrets/bearer-secrets.js';
import { linkNotValid, requireSignUpOpen } from '../sign-in/sign-in-errors.js';
import { insertOwner } from '../teams/memberships.js';
import { ensureUser } from '../users/users.js';
import { Activations } from './activations.js';
import { FormSetup } from './form-setup.entity.js';
import { VERIFY_HOURS } from './terms.js';

@Injectable()
export class Verifications {
  constructor(
    private readonly database: Database,
    private readonly activations: Activations,
    private readonly settings: Settings,
  ) {}

  /** A link that was used goes on giving its form, and changes nothing more. */
  verify(token: string, ip: string): Promise<Form> {
    requireSignUpOpen(this.settings);
    const tokenHash = sha256(token);
    return this.database.transaction(async (transaction) => {
      const form = await transaction.first<Form>(
        `SELECT forms.* FROM setup_links JOIN forms ON forms.id = form_id JOIN teams ON teams.id = team_id
         WHERE token_hash = $1 AND trashed_at IS NULL AND deleted_at IS NULL
           AND (activation <> 'pending_verification' OR forms.created_at > now() - interval '${VERIFY_HOURS} hours')
         FOR NO KEY UPDATE OF forms`,
        [tokenHash],
      );
      if (!form) throw linkNotValid('Set the form up again.');
      if (form.activation !== 'pending_verification') return form;
      await this.handOver(transaction, form, tokenHash, ip);
      const activation = this.settings.billingOn ? 'queuing' : 'live';
      await this.activations.move(transaction, form, activation);
      return { ...form, activation };
    });
  }

  /** Makes the addressee the team's owner, and records their consent to its mail. */
  private async handOver(
    transaction: Transaction,
    { id, team_id }: Form,
    token_hash: string,
    ip: string,
  ): Promise<void> {
    const { manager } = transaction;
    const now = new Date();
    const { email } = await manager.findOneByOrFail(FormSetup, { form_id: id });
    const user = await ensureUser(transaction, email);
    await insertOwner(transaction, { team_id, user_id: user.id }, now);
    await recordConsent(transaction, { address: email, team_id, token_hash }, now);
    await manager.update(FormSetup, { form_id: id }, { verified_at: now });
    await audit(transaction, { ...operatorIn(team_id), user, ip }, 'form.verified', id, { address: email });
  }
}
