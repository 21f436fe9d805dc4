import { Module } from '@nestjs/common';
import { FormsModule } from '../forms/forms.module.js';
import { IntakeModule } from '../intake/intake.module.js';
import { HostedDoor } from './hosted-door.js';
import { HostedPagesController } from './hosted-pages.controller.js';
import { PreviewsController } from './previews.controller.js';
import { Previews } from './previews.js';

@Module({
  imports: [FormsModule, IntakeModule],
  controllers: [HostedPagesController, PreviewsController],
  providers: [HostedDoor, Previews],
})
export class HostedPagesModule {}
