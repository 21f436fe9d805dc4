import { Module } from '@nestjs/common';
import { Credits } from './credits.js';
import { QuotaLedger } from './quota-ledger.js';
import { UsageController } from './usage.controller.js';

@Module({
  controllers: [UsageController],
  providers: [Credits, QuotaLedger],
  exports: [Credits, QuotaLedger],
})
export class PlansModule {}
