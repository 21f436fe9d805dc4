import { Global, Module } from '@nestjs/common';
import { AuditLog } from './audit-log.js';
import { AuditController } from './audit.controller.js';
import { Escalations } from './escalations.js';

@Global()
@Module({ controllers: [AuditController], providers: [AuditLog, Escalations], exports: [Escalations] })
export class AuditModule {}
