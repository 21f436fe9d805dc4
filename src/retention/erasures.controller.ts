import { Body, Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, Who } from '../access/caller.js';
import { Endpoint } from '../access/endpoint.js';
import { API_BASE } from '../platform/http/gateway.js';
import { ErasureOutcome, ErasureRequest, Erasures } from './erasures.js';

@ApiTags('Submissions')
@Controller(API_BASE)
export class ErasuresController {
  constructor(private readonly erasures: Erasures) {}

  @Post('erasures')
  @Endpoint({
    summary: 'Delete every submission that holds an email address',
    description: 'Covers all forms of the team, the trash and spam included. It cannot be undone.',
    access: ['submissions:write', 'submissions:read'],
    teamWide: true,
    answer: { data: ErasureOutcome },
  })
  async erase(@Who() caller: Caller, @Body() request: ErasureRequest): Promise<{ data: ErasureOutcome }> {
    return { data: await this.erasures.erase(caller, request) };
  }
}
