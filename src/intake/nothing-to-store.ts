import { ApiError } from '../platform/errors/api-error.js';
import type { Schema } from '../schemas/schema.js';
import { hasField, type Leftovers } from './leftovers.js';

const MOST_NAMED = 10;

/** Says which answers the schema lacks, if any. It is the owner's to mend, not the visitor's. */
export function unknownFieldsCause({ lost }: Leftovers, schema: Schema | null): string | undefined {
  const unknown = lost.filter(({ name }) => !hasField(schema, name));
  if (unknown.length === 0) return undefined;
  const names = unknown.slice(0, MOST_NAMED).map(({ name }) => `"${name.slice(0, 100)}"`);
  return `The post has only fields that this form does not know: ${names.join(', ')}${unknown.length > MOST_NAMED ? ', …' : '.'}`;
}

export const UNKNOWN_FIELDS_TIP =
  "Nothing was stored. The form's owner can add these fields to its schema, or set unknown_fields to keep.";

/** Programs know both causes by one code. */
export function nothingToStore(leftovers: Leftovers, schema: Schema | null): ApiError {
  const { ignored, lost } = leftovers;
  const cause = unknownFieldsCause(leftovers, schema);
  const kinds = `blank fields${lost.length > 0 ? ', fields that a condition hides' : ''} and control fields`;
  return new ApiError({
    status: 400,
    code: 'empty_submission',
    message: cause ?? `The submission is empty: it has nothing but ${kinds}.`,
    tip: cause
      ? UNKNOWN_FIELDS_TIP
      : 'Fill in at least one field. In HTML, an input without a "name" attribute is not sent.',
    details: ignored.length > 0 ? { ignored_fields: ignored } : {},
  });
}
