import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, Who } from '../access/caller.js';
import { Endpoint } from '../access/endpoint.js';
import { API_BASE } from '../platform/http/gateway.js';
import { type Page, PageQuery } from '../platform/lists/paging.js';
import { OK, Ok } from '../platform/openapi/answers.js';
import { InvitationResource, IssuedInvitation, NewInvitation } from './invitation.resource.js';
import { InvitationsService } from './invitations.service.js';

@ApiTags('Team')
@Controller(`${API_BASE}/team/invitations`)
export class InvitationsController {
  constructor(private readonly invitations: InvitationsService) {}

  @Get()
  @Endpoint({
    summary: 'List open invitations',
    access: 'team:read',
    teamWide: true,
    answer: { page: InvitationResource },
  })
  list(@Who() caller: Caller, @Query() query: PageQuery): Promise<Page<InvitationResource>> {
    return this.invitations.list(caller, query);
  }

  @Post()
  @Endpoint({
    summary: 'Invite someone',
    description: 'Replaces an earlier invitation to the same address.',
    access: 'team:write',
    teamWide: true,
    status: 201,
    answer: { body: IssuedInvitation },
    errors: [409, 429],
  })
  create(@Who() caller: Caller, @Body() input: NewInvitation): Promise<IssuedInvitation> {
    return this.invitations.create(caller, input);
  }

  @Delete(':id')
  @Endpoint({ summary: 'Withdraw an invitation', access: 'team:write', teamWide: true, answer: { body: Ok } })
  revoke(@Who() caller: Caller, @Param('id') id: string): Promise<Ok> {
    return this.invitations.revoke(caller, id).then(() => OK);
  }
}
