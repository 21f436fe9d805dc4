import { Module } from '@nestjs/common';
import { Altcha } from './altcha.js';
import { Captchas } from './captchas.js';
import { SpamFilter } from './spam-filter.js';
import { WidgetFilesController } from './widget-files.controller.js';

@Module({
  controllers: [WidgetFilesController],
  providers: [Altcha, Captchas, SpamFilter],
  exports: [Altcha, Captchas, SpamFilter],
})
export class SpamModule {}
