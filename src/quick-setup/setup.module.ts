import { Module } from '@nestjs/common';
import { FormsModule } from '../forms/forms.module.js';
import { SignInModule } from '../sign-in/sign-in.module.js';
import { SubmissionsModule } from '../submissions/submissions.module.js';
import { Activations } from './activations.js';
import { SetupChores } from './setup-chores.js';
import { SetupController } from './setup.controller.js';
import { Setups } from './setups.js';
import { Verifications } from './verifications.js';

@Module({
  imports: [FormsModule, SignInModule, SubmissionsModule],
  controllers: [SetupController],
  providers: [Activations, SetupChores, Setups, Verifications],
  exports: [Activations],
})
export class SetupModule {}
