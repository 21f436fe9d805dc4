import { IntersectionOf } from '../platform/input/input-shape.js';
import { Choice, Text, TextList } from '../platform/input/fields.js';
import { TimeRangeQuery } from '../platform/input/time-range.js';
import { PageQuery } from '../platform/lists/paging.js';
import { SUBMISSION_STATUSES, type SubmissionStatus } from './submission.entity.js';

export class SubmissionFilters extends TimeRangeQuery {
  @Choice(['inbox', 'spam', 'all'], { description: 'Default `inbox`, unless `status` is `spam`.' })
  folder?: 'inbox' | 'spam' | 'all';

  @Choice(SUBMISSION_STATUSES)
  status?: SubmissionStatus;

  @Text({
    min: 0,
    max: 200,
    description: "Text that a value, a chosen option's label or a file name contains, in any case.",
  })
  q?: string;
}

export class SubmissionsQuery extends IntersectionOf(SubmissionFilters, PageQuery) {}

export class SubmissionMove {
  @Choice(['inbox', 'spam'], { required: true })
  folder!: 'inbox' | 'spam';
}

export class BulkAction {
  @TextList({
    required: true,
    max: 40,
    minItems: 1,
    maxItems: 500,
    example: ['sub_01KS0Z3V8N6Q2W4E7R9T1Y5M3P'],
  })
  ids!: string[];

  @Choice(['delete', 'mark_spam', 'mark_not_spam'], { required: true })
  action!: 'delete' | 'mark_spam' | 'mark_not_spam';
}
