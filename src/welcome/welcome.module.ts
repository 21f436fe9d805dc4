import { Module } from '@nestjs/common';
import { FormsModule } from '../forms/forms.module.js';
import { WelcomeController } from './welcome.controller.js';
import { WelcomeService } from './welcome.service.js';

@Module({ imports: [FormsModule], controllers: [WelcomeController], providers: [WelcomeService] })
export class WelcomeModule {}
