import { Module } from '@nestjs/common';
import { AccessModule } from '../access/access.module.js';
import { TokenCallers } from '../access/token-callers.js';
import { FormsModule } from '../forms/forms.module.js';
import { Housekeeping } from '../platform/background/housekeeping.js';
import { Database } from '../platform/database/database.js';
import { TokensController } from './tokens.controller.js';
import { TokensService } from './tokens.service.js';

@Module({
  imports: [AccessModule, FormsModule],
  controllers: [TokensController],
  providers: [TokensService],
  exports: [TokensService],
})
export class TokensModule {
  constructor(callers: TokenCallers, database: Database, housekeeping: Housekeeping) {
    callers.noteUseBy(async (id) => {
      await database.rows('UPDATE tokens SET last_used_at = now() WHERE id = $1', [id]);
    });
    // No token outlives its parent, so this cuts no living token off from its ancestors.
    housekeeping.sweep('tokens', `expires_at < now() - interval '30 days'`);
  }
}
