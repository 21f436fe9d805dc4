import { Module } from '@nestjs/common';
import { IntakeModule } from '../intake/intake.module.js';
import { SubmissionsModule } from '../submissions/submissions.module.js';
import { AccessKeyDoor } from './access-key-door.js';
import { CompatibilityController } from './compatibility.controller.js';
import { HandlerDoor } from './handler-door.js';
import { PlainList } from './plain-list.js';

@Module({
  imports: [IntakeModule, SubmissionsModule],
  controllers: [CompatibilityController],
  providers: [AccessKeyDoor, HandlerDoor, PlainList],
})
export class CompatibilityModule {}
