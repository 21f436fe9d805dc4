import { Module } from '@nestjs/common';
import { FormFinder } from './form-finder.js';
import { FormsController } from './forms.controller.js';
import { FormsService } from './forms.service.js';

@Module({
  controllers: [FormsController],
  providers: [FormFinder, FormsService],
  exports: [FormFinder, FormsService],
})
export class FormsModule {}
