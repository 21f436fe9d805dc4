import { type Answer, answerText } from './answers.js';

interface Remarked {
  reply_to: string | null;
  ignored_fields: string[];
}

/** Whether the visitor's address came as `_replyto` alone, so that no answer shows it. */
export function isAddressUnshown(
  address: string | null,
  answers: Pick<Answer, 'value'>[],
): address is string {
  return address !== null && !answers.some(({ value }) => wordsOf(answerText({ value })).includes(address));
}

/** Split where an address ends, so that `nada@example.com` does not pass for `ada@example.com`. */
function wordsOf(text: string): string[] {
  return text
    .normalize()
    .toLowerCase()
    .split(/[.!?]?(?:[\s"(),:;<>[\]]|$)/);
}

/** What a submission's answers leave unsaid, as rows to show after them. */
export function remarksOn(
  { reply_to, ignored_fields }: Remarked,
  answers: Answer[],
): { label: string; text: string }[] {
  return [
    ...(isAddressUnshown(reply_to, answers) ? [{ label: 'Reply to', text: reply_to }] : []),
    ...(ignored_fields.length > 0
      ? [{ label: 'Sent, but not stored', text: ignored_fields.join(', ') }]
      : []),
  ];
}
