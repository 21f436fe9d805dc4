import { Module } from '@nestjs/common';
import { AccessModule } from '../access/access.module.js';
import { OAuthModule } from '../oauth/oauth.module.js';
import { McpCallers } from './mcp-callers.js';
import { McpController } from './mcp.controller.js';

@Module({
  imports: [OAuthModule, AccessModule],
  controllers: [McpController],
  providers: [McpCallers],
})
export class McpModule {}
