import { Module } from '@nestjs/common';
import { FormsModule } from '../forms/forms.module.js';
import { IntakeModule } from '../intake/intake.module.js';
import { EmbedScript } from './embed-script.js';
import { SnippetsController } from './snippets.controller.js';
import { SnippetsService } from './snippets.service.js';

@Module({
  imports: [FormsModule, IntakeModule],
  controllers: [SnippetsController],
  providers: [EmbedScript, SnippetsService],
})
export class SnippetsModule {}
