import { Injectable } from '@nestjs/common';
import { FormEvents } from '../forms/form-events.js';
import { formNotFound } from '../forms/form-finder.js';
import type { Form } from '../forms/form.entity.js';
import { PUBLIC_ID } from '../forms/public-ids.js';
import { type Limits, limitsOf, type PlanHolder } from '../plans/plans.js';
import { Broadcast } from '../platform/database/broadcast.js';
import { Database } from '../platform/database/database.js';
import { Destinations } from '../submissions/destinations.js';

/** A form with all that intake needs to know about it. */
export interface LiveForm extends Form {
  team: PlanHolder;
  limits: Limits;
  /** Whether anything follows the commit: a model's steps, a webhook or mail. */
  hasDestinations: boolean;
}

interface Entry {
  form: Promise<LiveForm>;
  /** Unknown while the form loads. */
  teamId: string | undefined;
  staleAt: number;
}

const FIND_FORM = `
  SELECT f.*, json_build_object('plan', t.plan, 'limit_overrides', t.limit_overrides) AS team
  FROM forms f JOIN teams t ON t.id = f.team_id
  WHERE f.public_id = $1 AND f.trashed_at IS NULL AND t.deleted_at IS NULL`;

const MAX_ENTRIES = 10_000;
// Only a backstop, for a listening connection that died without a sign.
const MAX_AGE_MS = 30_000;

/** Intake's cache of forms. A change on any node empties the team's entries on every node. */
@Injectable()
export class LiveForms {
  private readonly entries = new Map<string, Entry>();

  constructor(
    private readonly database: Database,
    private readonly destinations: Destinations,
    private readonly broadcast: Broadcast,
    events: FormEvents,
  ) {
    events.onChange((teamId) => this.forget(teamId));
  }

  find(givenId: string): Promise<LiveForm> {
    const publicId = givenId.trim().toLowerCase();
    if (!this.broadcast.listening) return this.load(publicId);
    const cached = this.entries.get(publicId);
    if (cached && cached.staleAt > Date.now()) return cached.form;

    const entry: Entry = { form: this.load(publicId), teamId: undefined, staleAt: Date.now() + MAX_AGE_MS };
    this.entries.delete(publicId);
    if (this.entries.size >= MAX_ENTRIES) this.entries.delete(this.entries.keys().next().value!);
    this.entries.set(publicId, entry);
    entry.form.then(
      (form) => (entry.teamId = form.team_id),
      () => this.entries.get(publicId) === entry && this.entries.delete(publicId),
    );
    return entry.form;
  }

  private forget(teamId: string | null): void {
    for (const [publicId, entry] of this.entries) {
      if (teamId === null || entry.teamId === undefined || entry.teamId === teamId)
        this.entries.delete(publicId);
    }
  }

  private async load(publicId: string): Promise<LiveForm> {
    if (!PUBLIC_ID.test(publicId)) throw formNotFound();
    const form = await this.database.first<Form & { team: PlanHolder }>(FIND_FORM, [publicId]);
    if (!form) throw formNotFound();
    const hasDestinations = form.ai !== null || (await this.destinations.anyWants(form));
    return { ...form, limits: limitsOf(form.team), hasDestinations };
  }
}
