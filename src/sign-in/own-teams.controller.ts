import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Endpoint } from '../access/endpoint.js';
import { type Person, SignedIn } from '../access/session-authenticator.js';
import { API_BASE } from '../platform/http/gateway.js';
import { type Page, PageQuery } from '../platform/lists/paging.js';
import { RateLimiter } from '../rate-limits/rate-limiter.js';
import { OwnTeam, OwnTeams } from './own-teams.js';
import { NewTeam } from './sign-in.input.js';

const REQUESTS_PER_MINUTE = 120;

@ApiTags('Sign-in')
@Controller(`${API_BASE}/teams`)
export class OwnTeamsController {
  constructor(
    private readonly teams: OwnTeams,
    private readonly limiter: RateLimiter,
  ) {}

  @Get()
  @Endpoint({ summary: 'List your teams', access: 'session', answer: { page: OwnTeam } })
  async list(@SignedIn() person: Person, @Query() query: PageQuery): Promise<Page<OwnTeam>> {
    await this.admit(person);
    return this.teams.list(person, query);
  }

  @Post()
  @Endpoint({
    summary: 'Create a team',
    access: 'session',
    status: 201,
    answer: { data: OwnTeam },
    errors: [409],
  })
  async create(@SignedIn() person: Person, @Body() { name }: NewTeam): Promise<{ data: OwnTeam }> {
    await this.admit(person);
    return { data: await this.teams.create(person, name) };
  }

  /** These routes are in no team, so no plan's limit applies. */
  private async admit({ user }: Person): Promise<void> {
    await this.limiter.take([
      { key: `own-teams:${user.id}`, scope: 'token', limit: REQUESTS_PER_MINUTE, windowSeconds: 60 },
    ]);
  }
}
