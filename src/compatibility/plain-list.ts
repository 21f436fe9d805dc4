import { Injectable } from '@nestjs/common';
import type { Caller } from '../access/caller.js';
import { Database } from '../platform/database/database.js';
import { type Door, Doors } from '../platform/http/doors.js';
import { Text, WholeNumber } from '../platform/input/fields.js';
import { Shown, ShownAs, ShownTime } from '../platform/openapi/shown.js';
import { SubmissionLists } from '../submissions/submission-lists.js';
import type { SubmissionResource } from '../submissions/submission.resource.js';
import { accessKeyDialect } from './dialects.js';

export const PLAIN_LIST_DOOR: Door = {
  path: '/api/submissions',
  dialect: accessKeyDialect,
  methods: { allowed: ['GET', 'HEAD'], tip: 'To send a submission, post to /api/submit.' },
};

export class PlainListQuery {
  @Text({ max: 40, description: "A form's id or public id. Default: every form." })
  form?: string;

  @WholeNumber({ min: 1, max: 100_000, description: 'Default 1.' })
  page?: number;

  @WholeNumber({ min: 1, max: 100, description: 'Default 25.' })
  per_page?: number;
}

export class PlainSubmission {
  @Shown('sub_01KS0Z3V8N6Q2W4E7R9T1Y5M3P') id!: string;
  @Shown('contact', "The form's public id, which is its access key.") form!: string;
  @ShownTime() created_at!: SubmissionResource['submitted_at'];
  @Shown({ email: 'visitor@example.com', message: 'Hello' }) fields!: object;
  @Shown({ company: 'Acme' }, "Kept values that the form's schema lacks.", { optional: true })
  extra_fields?: object;
}

export class PlainPage {
  @Shown(1) page!: number;
  @Shown(25) per_page!: number;
  @Shown(42) total!: number;
  @ShownAs([PlainSubmission]) submissions!: PlainSubmission[];
}

/** The inbox, under the names of `GET /api/submissions`. */
@Injectable()
export class PlainList {
  constructor(
    private readonly lists: SubmissionLists,
    private readonly database: Database,
    doors: Doors,
  ) {
    doors.open(PLAIN_LIST_DOOR);
  }

  async page(caller: Caller, { form, page = 1, per_page }: PlainListQuery): Promise<PlainPage> {
    const { data, meta } = await this.lists.list(caller, form, { page, per_page }, { hasCursors: false });
    const forms = await this.database.rows<{ id: string; public_id: string }>(
      'SELECT id, public_id FROM forms WHERE team_id = $1 AND id = ANY($2)',
      [caller.team.id, data.map(({ form_id }) => form_id)],
    );
    const publicIds = new Map(forms.map(({ id, public_id }) => [id, public_id]));
    return {
      page,
      per_page: meta.per_page,
      // Only a cursor or a filter leaves the total unknown.
      total: meta.total!,
      submissions: data.map(({ id, form_id, submitted_at, payload, extra_fields }) => ({
        id,
        form: publicIds.get(form_id) ?? form_id,
        created_at: submitted_at,
        fields: payload,
        extra_fields: Object.keys(extra_fields).length > 0 ? extra_fields : undefined,
      })),
    };
  }
}
