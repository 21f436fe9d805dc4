import { Module } from '@nestjs/common';
import { AccessModule } from '../access/access.module.js';
import { Housekeeping } from '../platform/background/housekeeping.js';
import { OidcAccounts } from '../sign-in/oidc/oidc-accounts.js';
import { SignInModule } from '../sign-in/sign-in.module.js';
import { MembersService } from '../teams/members.service.js';
import { TeamsModule } from '../teams/teams.module.js';
import { AcceptanceController } from './acceptance.controller.js';
import { Acceptances, acceptOpenInvitations } from './acceptances.js';
import { InvitationsController } from './invitations.controller.js';
import { InvitationsService } from './invitations.service.js';
import { withdrawInvitations } from './open-invitations.js';

@Module({
  imports: [AccessModule, SignInModule, TeamsModule],
  controllers: [InvitationsController, AcceptanceController],
  providers: [InvitationsService, Acceptances],
})
export class InvitationsModule {
  constructor(housekeeping: Housekeeping, oidcAccounts: OidcAccounts, members: MembersService) {
    members.onDemotion(withdrawInvitations);
    oidcAccounts.admitInvited(acceptOpenInvitations);
    housekeeping.sweep('invitations', 'expires_at < now()');
  }
}
