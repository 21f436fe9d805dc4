import { Module } from '@nestjs/common';
import { FormEvents } from './form-events.js';
import { FormFinder } from './form-finder.js';
import { FormsController } from './forms.controller.js';
import { FormsService } from './forms.service.js';
import { Recipients } from './recipients.js';

@Module({
  controllers: [FormsController],
  providers: [Recipients, FormEvents, FormFinder, FormsService],
  exports: [Recipients, FormEvents, FormFinder, FormsService],
})
export class FormsModule {}
