import { Module } from '@nestjs/common';
import { FormsModule } from '../forms/forms.module.js';
import { SignInModule } from '../sign-in/sign-in.module.js';
import { WelcomeController } from './welcome.controller.js';
import { WelcomeService } from './welcome.service.js';

@Module({
  imports: [FormsModule, SignInModule],
  controllers: [WelcomeController],
  providers: [WelcomeService],
})
export class WelcomeModule {}
