import { Module } from '@nestjs/common';
import { QuotaLedger } from './quota-ledger.js';
import { UsageController } from './usage.controller.js';

@Module({ controllers: [UsageController], providers: [QuotaLedger], exports: [QuotaLedger] })
export class PlansModule {}
