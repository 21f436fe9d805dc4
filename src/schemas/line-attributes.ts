import { rangeNote } from './field-notes.js';
import { specOf } from './field-types/registry.js';
import type { InputHints } from './field-types/spec.js';
import { nativeConstraints } from './native-constraints.js';
import type { Field, Schema } from './schema.js';
import { messageOf } from './validate.js';

type LineAttributes = InputHints & Record<string, string | number | boolean | undefined>;

/** The `<input>` of a field that is typed on one line, for the hosted page and for snippets. */
export function lineAttributes(field: Field, messages: Schema['messages']): LineAttributes {
  const { inputType = 'text', hints } = specOf(field).control;
  const { shape, pattern, misspelt, ...constraints } = nativeConstraints(field);
  // A browser says only that a pattern does not match, and adds the title.
  const notes = [
    shape && misspelt && messageOf(messages, field, misspelt),
    (shape ?? pattern) && rangeNote(field),
  ];
  return {
    type: inputType,
    ...hints?.(field),
    ...constraints,
    pattern: shape && pattern ? `(?=(?:${shape})$)(?:${pattern})` : (shape ?? pattern),
    title: notes.filter(Boolean).join(' ') || undefined,
  };
}
