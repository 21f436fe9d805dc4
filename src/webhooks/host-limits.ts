import { Injectable } from '@nestjs/common';
import { FormEvents } from '../forms/form-events.js';
import { limitsOf, type PlanHolder } from '../plans/plans.js';
import { Database } from '../platform/database/database.js';
import { GroupCommit } from '../platform/database/group-commit.js';
import type { LaneLimits } from '../platform/jobs/job-kind.js';
import { poolOfGroup } from './delivery-queue.js';
import { hasWebhooks } from './webhook-finder.js';

const CACHE_MS = 5000;
/** A team without webhooks sends nothing, but its jobs must run to be marked dead. */
const DRAINING: LaneLimits = { concurrency: 10 };

type Team = PlanHolder & { id: string; hooks_by_host: Record<string, number> };

// Paused and deleted hooks count too, because they may still have deliveries under way.
const TEAMS = `
  SELECT id, plan, limit_overrides, (
    SELECT coalesce(jsonb_object_agg(host, count), '{}')
    FROM (SELECT host, count(*) FROM webhooks WHERE team_id = teams.id GROUP BY host) AS hosts) AS hooks_by_host
  FROM teams WHERE id = ANY($1)`;

/** Each team's limits for one host. The relay asks on every round, so they are cached briefly. */
@Injectable()
export class HostLimits {
  private cache = new Map<string, Team | undefined>();
  private expiresAt = 0;
  private readonly reads = new GroupCommit(async (ids: string[]) => {
    const teams = await this.database.rows<Team>(TEAMS, [ids]);
    const byId = new Map(teams.map((team) => [team.id, team]));
    return ids.map((id) => byId.get(id));
  });

  constructor(
    private readonly database: Database,
    formEvents: FormEvents,
  ) {
    formEvents.onChange(() => this.flush());
  }

  async of(group: string): Promise<LaneLimits> {
    const { teamId, host, pool } = poolOfGroup(group);
    if (Date.now() > this.expiresAt) this.flush();
    // A read that a flush overtakes ends up in the discarded map.
    const { cache } = this;
    const team = cache.get(teamId) ?? (await this.reads.add(teamId));
    cache.set(teamId, team);
    return { ...laneLimitsOf(team), pool, members: team?.hooks_by_host[host] };
  }

  private flush(): void {
    this.cache = new Map();
    this.expiresAt = Date.now() + CACHE_MS;
  }
}

function laneLimitsOf(team: PlanHolder | undefined): LaneLimits {
  if (!team || !hasWebhooks(team)) return DRAINING;
  const limits = limitsOf(team);
  return { concurrency: limits.webhook_concurrency, perSecond: Math.max(1, limits.webhook_per_second) };
}
