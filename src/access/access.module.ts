import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { AccessGuard } from './access.guard.js';
import { BearerAuthenticator } from './bearer-authenticator.js';
import { TokenCallers } from './token-callers.js';

@Module({
  providers: [TokenCallers, BearerAuthenticator, { provide: APP_GUARD, useClass: AccessGuard }],
})
export class AccessModule {}
