import { Module } from '@nestjs/common';
import { AccessModule } from '../access/access.module.js';
import { AuthorizationServer } from './authorization-server.js';
import { ConsentController } from './consent.controller.js';
import { GrantsController } from './grants.controller.js';
import { GrantsService } from './grants.service.js';
import { OAuthCallers } from './oauth-callers.js';
import { OAuthController } from './oauth.controller.js';
import { ProviderStore } from './provider-store.js';
import { RegisteredClients } from './registered-clients.js';
import { Registration } from './registration.js';

@Module({
  imports: [AccessModule],
  controllers: [OAuthController, ConsentController, GrantsController],
  providers: [
    AuthorizationServer,
    GrantsService,
    OAuthCallers,
    ProviderStore,
    RegisteredClients,
    Registration,
  ],
  exports: [OAuthCallers],
})
export class OAuthModule {}
