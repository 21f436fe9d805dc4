import { WholeNumber } from '../../platform/input/fields.js';
import type { JsonObject, JsonValue } from '../../platform/json/ordered-json.js';
import { Shown, ShownAs, ShownTime } from '../../platform/openapi/shown.js';
import { SubmissionFilters } from '../../submissions/submission.input.js';
import { SubmissionsController } from '../../submissions/submissions.controller.js';
import { shortText } from '../answer-size.js';
import { tool, twinOf } from '../tool.js';
import { FormId } from './ids.js';

const DEFAULT_ENTRIES = 50;
const MAX_FIELDS = 50;
const TOP_VALUES = 10;
const MAX_LABEL = 100;

class SummaryQuery extends SubmissionFilters {
  @WholeNumber({
    min: 1,
    max: 200,
    description: `How many of the newest to read. Default ${DEFAULT_ENTRIES}.`,
  })
  limit?: number;
}

class ValueCount {
  @Shown('pro') value!: string;
  @Shown(3) count!: number;
}

class FieldTally {
  @Shown('plan') name!: string;
  @Shown(5, 'Entries in which it is not empty.') answered!: number;
  @Shown(2, 'Different values. Each item of a list counts as one.') distinct!: number;
  @ShownAs([ValueCount], `The ${TOP_VALUES} most frequent values.`) top_values!: ValueCount[];
}

class Entry {
  @Shown('sub_01KS0Z3V8N6Q2W4E7R9T1Y5M3P') id!: string;
  @Shown('processed') status!: string;
  @ShownTime() submitted_at!: Date;
  @Shown({ message: 'Hello' }) payload!: JsonObject;
  @Shown({ company: 'Acme' }, "Kept values that the form's schema lacks.") extra_fields!: JsonObject;
  @Shown('visitor@example.com', undefined, { nullable: true }) reply_to!: string | null;
}

class Summary {
  @Shown(50, 'The entries that were read and tallied.') count!: number;
  @Shown(72, 'All that match; null when unknown under a search or date filter.', { nullable: true })
  total!: number | null;
  @Shown(true, 'Whether older submissions match too.') has_more!: boolean;
  @Shown(4, `Different fields, of which the ${MAX_FIELDS} most answered are tallied.`) field_count!: number;
  @ShownAs([FieldTally]) fields!: FieldTally[];
  @ShownAs([Entry], 'Newest first.') entries!: Entry[];
}

function valuesOf(answer: JsonValue): string[] {
  return (Array.isArray(answer) ? answer : [answer])
    .filter((value) => value !== null && value !== '')
    .map((value) => (typeof value === 'string' ? value : JSON.stringify(value)));
}

function tally(entries: Entry[]): Pick<Summary, 'field_count' | 'fields'> {
  const fields = new Map<string, JsonValue[]>();
  for (const [name, answer] of entries.flatMap(({ payload, extra_fields }) => [
    ...Object.entries(payload),
    ...Object.entries(extra_fields),
  ])) {
    if (!fields.has(name)) fields.set(name, []);
    if (valuesOf(answer).length > 0) fields.get(name)!.push(answer);
  }
  const mostAnswered = [...fields].sort(([, a], [, b]) => b.length - a.length).slice(0, MAX_FIELDS);
  return {
    field_count: fields.size,
    fields: mostAnswered.map(([name, answers]) => tallyField(name, answers)),
  };
}

function tallyField(name: string, answers: JsonValue[]): FieldTally {
  const counts = new Map<string, number>();
  for (const answer of answers)
    for (const value of new Set(valuesOf(answer))) counts.set(value, (counts.get(value) ?? 0) + 1);
  const top_values = [...counts]
    .sort(([, a], [, b]) => b - a)
    .slice(0, TOP_VALUES)
    .map(([value, count]) => ({ value: shortText(value, MAX_LABEL), count }));
  return { name: shortText(name, MAX_LABEL), answered: answers.length, distinct: counts.size, top_values };
}

export const SUMMARY_TOOL = tool({
  name: 'summarize_submissions',
  description:
    "Gives counts, a tally of each field and the entries of a form's newest submissions, for you to summarise. It calls no model.",
  twin: twinOf(SubmissionsController, 'list'),
  effect: 'reads',
  ids: FormId,
  input: SummaryQuery,
  answer: { body: Summary },
  untrusted: ['fields', 'entries'],
  run: async ({ get, caller, ids, input: { limit = DEFAULT_ENTRIES, ...filters } }): Promise<Summary> => {
    const query = { ...filters, per_page: limit };
    const { data, meta } = await get(SubmissionsController).list(caller, ids.form_id, query);
    const entries = data.map(({ id, status, submitted_at, payload, extra_fields, reply_to }) => ({
      id,
      status,
      submitted_at,
      payload,
      extra_fields,
      reply_to,
    }));
    const has_more = meta.next_cursor !== null;
    const total = has_more ? meta.total : entries.length;
    return { count: entries.length, total, has_more, ...tally(entries), entries };
  },
});
