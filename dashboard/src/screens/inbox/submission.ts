import { type JsonObject, parseStoredJson } from '../../../../src/platform/json/ordered-json';
import { allAnswersOf, type Answer, answerText } from '../../../../src/schemas/answers';
import type { FieldValue } from '../../../../src/schemas/field';
import { holdsFiles } from '../../../../src/schemas/field-types/registry';
import { remarksOn } from '../../../../src/schemas/remarks';
import type { Schema } from '../../../../src/schemas/schema';
import { visibleFields } from '../../../../src/schemas/visibility';
import { answerOf, type Shapes } from '../../api/client';
import { schemaOfVersion } from '../../api/versions';
import { clip } from '../../kit/clip';

export type Resource = Shapes['SubmissionResource'];

interface ShownAnswer {
  name: string;
  label: string;
  text: string;
  /** A Yes or No, which says nothing without its question. */
  isTick: boolean;
  /** Only where it differs from `text`. */
  translated?: string;
}

/** The answers become a list, because the query cache copies objects and a copy reorders keys such as "2". */
export interface Submission extends Omit<Resource, 'payload' | 'extra_fields' | 'files'> {
  answers: ShownAnswer[];
  remarks: { label: string; text: string }[];
  files: (Resource['files'][number] & { label: string })[];
}

/** Without the questions that a condition hid from this visitor. */
function asked(answers: Answer[], schema: Schema | null): Answer[] {
  if (!schema) return answers;
  const values = new Map(answers.map(({ name, value }) => [name, (value ?? undefined) as FieldValue]));
  const shown = visibleFields(schema.fields, ({ name }) => values.get(name));
  const hidden = new Set(schema.fields.filter((field) => !shown.includes(field)).map(({ name }) => name));
  return answers.filter(({ name, value }) => value !== null || !hidden.has(name));
}

/** Waits for the submission's own version, so that it is never seen in another's words. */
export async function toSubmission({ payload, extra_fields, ...rest }: Resource): Promise<Submission> {
  const schema = await schemaOfVersion(rest.form_id, rest.version);
  const all = allAnswersOf(
    { payload: payload as JsonObject, extra_fields: extra_fields as JsonObject, files: rest.files },
    schema,
  );
  const translations = new Map(Object.entries((rest.translation?.payload ?? {}) as JsonObject));
  const show = (answer: Answer): ShownAnswer => {
    const text = answerText(answer, 'indented');
    const translated = answerText({ ...answer, value: translations.get(answer.name) ?? null }, 'indented');
    return {
      name: answer.name,
      label: answer.label,
      text,
      isTick: typeof answer.value === 'boolean',
      ...(translated && translated !== text && { translated }),
    };
  };
  return {
    ...rest,
    answers: asked(all, schema)
      .filter((answer) => !holdsFiles(answer) || answer.value === null)
      .map(show),
    remarks: remarksOn(rest, all),
    files: rest.files.map((file) => ({
      ...file,
      label: all.find(({ name }) => name === file.field)?.label ?? file.field,
    })),
  };
}

/** The body of a call made with `parseAs: 'text'`, with its keys in the order in which they came. */
export async function orderedAnswerOf<Body>(call: Parameters<typeof answerOf<string>>[0]): Promise<Body> {
  return parseStoredJson(await answerOf(call)) as Body;
}

/** Who it is from, as far as the answers say, and the start of the rest. */
export function summaryOf({ answers, remarks, reply_to, files }: Submission): {
  title: string;
  preview: string;
} {
  const filled = answers.filter(({ text }) => text !== '');
  const lead =
    filled.find(({ name }) => /^(full.?)?name$/i.test(name)) ??
    filled.find(({ name }) => /^e-?mail$/i.test(name)) ??
    (reply_to
      ? filled.find(({ text }) => text.toLowerCase() === reply_to)
      : (filled.find(({ isTick }) => !isTick) ?? filled[0]));
  const brief = ({ label, text, isTick }: ShownAnswer): string =>
    isTick ? `${clip(label, 40)}: ${text}` : text;
  const title = (lead && brief(lead)) ?? reply_to ?? files[0]?.original_name ?? 'No answers';
  const rest = [
    ...filled.filter((answer) => answer !== lead).map(brief),
    ...remarks.filter(({ text }) => text !== title).map(({ label, text }) => `${label}: ${text}`),
  ].slice(0, 5);
  return { title: clip(title, 80), preview: clip(rest.map((text) => clip(text, 120)).join(' · '), 160) };
}

export function counted(count: number): string {
  return `${count.toLocaleString()} ${count === 1 ? 'submission' : 'submissions'}`;
}
