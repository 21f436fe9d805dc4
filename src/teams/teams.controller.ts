import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, Who } from '../access/caller.js';
import { Endpoint } from '../access/endpoint.js';
import { API_BASE } from '../platform/http/gateway.js';
import { type Page, PageQuery } from '../platform/lists/paging.js';
import { OK, Ok } from '../platform/openapi/answers.js';
import { MembersService } from './members.service.js';
import { MemberChanges, TeamChanges, Transfer } from './team.input.js';
import { MemberResource, TeamResource } from './team.resource.js';
import { TeamsService } from './teams.service.js';

@ApiTags('Team')
@Controller(`${API_BASE}/team`)
export class TeamsController {
  constructor(
    private readonly teams: TeamsService,
    private readonly members: MembersService,
  ) {}

  @Get()
  @Endpoint({ summary: 'Get the team', access: 'team:read', teamWide: true, answer: { data: TeamResource } })
  async get(@Who() caller: Caller): Promise<{ data: TeamResource }> {
    return { data: await this.teams.get(caller) };
  }

  @Put()
  @Endpoint({
    summary: 'Rename the team',
    access: 'team:write',
    teamWide: true,
    answer: { data: TeamResource },
  })
  async update(@Who() caller: Caller, @Body() changes: TeamChanges): Promise<{ data: TeamResource }> {
    return { data: await this.teams.update(caller, changes) };
  }

  @Delete()
  @Endpoint({
    summary: 'Delete the team',
    description: 'Its forms and tokens stop at once. It can be restored for 30 days.',
    access: 'team:own',
    teamWide: true,
    answer: { body: Ok },
  })
  delete(@Who() caller: Caller): Promise<Ok> {
    return this.teams.delete(caller).then(() => OK);
  }

  @Post('restore')
  @Endpoint({
    summary: 'Restore a deleted team',
    access: 'team:own',
    teamWide: true,
    inDeletedTeam: true,
    answer: { data: TeamResource },
    errors: [409],
  })
  async restore(@Who() caller: Caller): Promise<{ data: TeamResource }> {
    return { data: await this.teams.restore(caller) };
  }

  @Post('transfer')
  @Endpoint({
    summary: 'Make another member the owner',
    description: 'The old owner becomes an admin. A token must have every ability and no expiry.',
    access: 'team:own',
    teamWide: true,
    answer: { data: MemberResource },
  })
  async transfer(@Who() caller: Caller, @Body() { user_id }: Transfer): Promise<{ data: MemberResource }> {
    return { data: await this.members.transfer(caller, user_id) };
  }

  @Get('members')
  @Endpoint({
    summary: 'List members',
    access: 'team:read',
    teamWide: true,
    answer: { page: MemberResource },
  })
  listMembers(@Who() caller: Caller, @Query() query: PageQuery): Promise<Page<MemberResource>> {
    return this.members.list(caller, query);
  }

  @Put('members/:user')
  @Endpoint({
    summary: "Change a member's role",
    description: 'To promote, a token must have every ability of the new role and no expiry.',
    access: 'team:write',
    teamWide: true,
    answer: { data: MemberResource },
  })
  async changeRole(
    @Who() caller: Caller,
    @Param('user') user: string,
    @Body() { role }: MemberChanges,
  ): Promise<{ data: MemberResource }> {
    return { data: await this.members.changeRole(caller, user, role) };
  }

  @Delete('members/:user')
  @Endpoint({
    summary: 'Remove a member and end their tokens',
    access: 'team:write',
    teamWide: true,
    answer: { body: Ok },
  })
  removeMember(@Who() caller: Caller, @Param('user') user: string): Promise<Ok> {
    return this.members.remove(caller, user).then(() => OK);
  }
}
