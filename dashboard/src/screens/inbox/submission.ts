import { type JsonObject, type JsonValue, parseStoredJson } from '../../../../src/platform/json/ordered-json';
import { answerText } from '../../../../src/schemas/answers';
import { answerOf, type Shapes } from '../../api/client';

export type Resource = Shapes['SubmissionResource'];

/** The payload becomes a list, because the query cache copies objects and a copy reorders keys such as "2". */
export interface Submission extends Omit<Resource, 'payload'> {
  answers: { name: string; text: string }[];
}

export function textOf(value: JsonValue): string {
  return answerText({ value }, 'indented');
}

export function toSubmission({ payload, ...rest }: Resource): Submission {
  const entries = Object.entries(payload as JsonObject);
  return { ...rest, answers: entries.map(([name, value]) => ({ name, text: textOf(value) })) };
}

/** The body of a call made with `parseAs: 'text'`, with its keys in the order in which they came. */
export async function orderedAnswerOf<Body>(call: Parameters<typeof answerOf<string>>[0]): Promise<Body> {
  return parseStoredJson(await answerOf(call)) as Body;
}

export function clip(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, '')}…` : text;
}

/** Who it is from, as far as the answers say, and the start of the rest. */
export function summaryOf({ answers, files }: Submission): { title: string; preview: string } {
  const filled = answers.filter(({ text }) => text !== '');
  const lead =
    filled.find(({ name }) => /^(full.?)?name$/i.test(name)) ??
    filled.find(({ name }) => /^e-?mail$/i.test(name)) ??
    filled[0];
  const rest = filled.filter((answer) => answer !== lead).slice(0, 5);
  return {
    title: clip(lead?.text ?? files[0]?.original_name ?? 'No answers', 80),
    preview: clip(rest.map(({ text }) => clip(text, 120)).join(' · '), 160),
  };
}

export function counted(count: number): string {
  return `${count.toLocaleString()} ${count === 1 ? 'submission' : 'submissions'}`;
}
