import { Module } from '@nestjs/common';
import { FormEvents } from './form-events.js';
import { FormFinder } from './form-finder.js';
import { FormsController } from './forms.controller.js';
import { FormsService } from './forms.service.js';

@Module({
  controllers: [FormsController],
  providers: [FormEvents, FormFinder, FormsService],
  exports: [FormEvents, FormFinder, FormsService],
})
export class FormsModule {}
