import { Module } from '@nestjs/common';
import { ManualController } from './manual.controller.js';

@Module({ controllers: [ManualController] })
export class ManualModule {}
