import { EMAIL_ADDRESS } from '../platform/input/formats.js';
import type { Answer } from '../schemas/answers.js';
import { specOf } from '../schemas/field-types/registry.js';
import type { MailHints } from '../submissions/submission.entity.js';

const EMAIL_LIKE_NAME = /e[-_ ]?mail|(?<![a-z])mail(?![a-z])|reply[-_ ]?to|correo|courriel/i;

/** `_replyto`, else the first valid field of type `email`, else the first valid one with a name like it. */
export function visitorAddress(fields: Answer[], { replyTo }: MailHints = {}): string | undefined {
  const named = [
    ...fields.filter((field) => specOf(field).holdsMailAddress),
    ...fields.filter(({ name }) => EMAIL_LIKE_NAME.test(name)),
  ];
  for (const value of [replyTo, ...named.flatMap(({ value }) => value)]) {
    const address = typeof value === 'string' ? EMAIL_ADDRESS.normalise(value) : null;
    if (address) return address;
  }
  return undefined;
}
