import { Injectable } from '@nestjs/common';
import { anyTeamHasOwner } from '../access/owner.js';
import { endpointOf } from '../forms/form.resource.js';
import { FormsService } from '../forms/forms.service.js';
import { Settings } from '../platform/config/settings.js';
import { Database, type Queries } from '../platform/database/database.js';
import { ApiError } from '../platform/errors/api-error.js';
import { Text } from '../platform/input/fields.js';
import { EMAIL_ADDRESS } from '../platform/input/formats.js';
import { Keyring } from '../platform/secrets/keyring.js';
import { type OpenedSession, openSession } from '../sign-in/sign-in.service.js';
import { foundTeam } from '../teams/found-team.js';
import { NewPassword } from '../users/passwords.js';

export const WELCOME_MINUTES = 30;

export class FirstOwner {
  @Text({ required: true, max: 254, format: EMAIL_ADDRESS, example: 'ada@example.com' }) email!: string;
  @NewPassword({ required: true }) password!: string;
  @Text({ required: true, max: 100, example: 'Acme' }) team_name!: string;
}

export interface FirstSteps {
  publicUrl: string;
  token: string;
  endpoint: string;
  email: string;
  /** Where mail is written, on a server that cannot send it. */
  mailFolder: string | undefined;
}

/** The first run. Whoever can read the server's output may become its first owner, so there is no default password. */
@Injectable()
export class WelcomeService {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
    private readonly forms: FormsService,
    private readonly settings: Settings,
  ) {}

  async link(): Promise<string | null> {
    if (await anyTeamHasOwner(this.database)) return null;
    const token = this.keyring.sign('welcome', '', new Date(Date.now() + WELCOME_MINUTES * 60_000));
    return `${this.settings.publicUrl}/welcome/${token}`;
  }

  async requireOpen(token: string, queries: Queries = this.database): Promise<void> {
    if (this.keyring.verify('welcome', '', token) && !(await anyTeamHasOwner(queries))) return;
    throw new ApiError({
      status: 404,
      code: 'link_not_valid',
      message: 'This welcome link has expired or was already used.',
      tip: 'While there is no owner, each start prints a new link. Afterwards, "formhold team create" makes more teams.',
    });
  }

  complete(
    linkToken: string,
    { email, password, team_name }: FirstOwner,
    ip: string,
  ): Promise<{ steps: FirstSteps; session: OpenedSession }> {
    const { publicUrl, defaultPlan: plan, sendsMail, mailFolder } = this.settings;
    return this.database.transaction(async (transaction) => {
      await transaction.lock('welcome');
      await this.requireOpen(linkToken, transaction);
      const { team, user, token } = await foundTeam(transaction, {
        name: team_name,
        owner: email,
        plan,
        password,
      });
      const { form } = await this.forms.insert(
        transaction,
        { team, user, token: null, ip: null },
        { name: 'Contact', unknown_fields: 'keep', notifications: { to: [user.email] } },
      );
      return {
        steps: {
          publicUrl,
          token,
          endpoint: endpointOf(form, publicUrl),
          email: user.email,
          mailFolder: sendsMail ? undefined : mailFolder,
        },
        session: await openSession(transaction, user, ip),
      };
    });
  }
}
