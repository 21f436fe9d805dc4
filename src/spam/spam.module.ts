import { Module } from '@nestjs/common';
import { SpamFilter } from './spam-filter.js';

@Module({ providers: [SpamFilter], exports: [SpamFilter] })
export class SpamModule {}
