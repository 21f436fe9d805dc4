import { FORM_NAME, PLACEHOLDER } from '../forms/placeholders.js';
import { type Answer, answerText } from '../schemas/answers.js';

// Keeps a template that repeats a placeholder from multiplying a large answer.
const MAX_VALUE_LENGTH = 2000;

export function shortened(text: string, most: number): string {
  return text.length <= most ? text : `${text.slice(0, most - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** Fills `{{field}}` and `{{form.name}}` in one pass, so that braces in an answer stay text. An absent field is blank. */
export function fillTemplate(template: string, formName: string, fields: Answer[]): string {
  const values = new Map(fields.map((field) => [field.name, shortened(answerText(field), MAX_VALUE_LENGTH)]));
  values.set(FORM_NAME, formName);
  return template.replace(
    PLACEHOLDER,
    (_, name: string) => values.get(name) ?? values.get(name.trim()) ?? '',
  );
}
