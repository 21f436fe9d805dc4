import { compileSchema } from '../schemas/compile.js';
import { sampleValue } from '../schemas/sample.js';
import type { Field, Option } from '../schemas/schema.js';
import { conditionNote } from './field-notes.js';
import { type Attributes, type Child, type Tag, tag } from './markup.js';
import type { SnippetTarget } from './target.js';

/** Class names for the parts of a form. */
export type Look = Partial<
  Record<'form' | 'label' | 'control' | 'group' | 'choice' | 'note' | 'button', string>
>;

const MAX_SCALE_BUTTONS = 11;
const CONTACT_FIELDS = compileSchema({
  fields: [
    { type: 'text', name: 'name', label: 'Name' },
    { type: 'email', name: 'email', label: 'Email', required: true },
    { type: 'textarea', name: 'message', label: 'Message', required: true },
  ],
}).schema.fields;

/** The form's fields and honeypots. A form without a schema gets those of a contact form. */
export function fieldsMarkup({ schema, honeypots = [] }: SnippetTarget, look: Look): Tag[] {
  const fields = schema?.fields ?? CONTACT_FIELDS.filter(({ name }) => !honeypots.includes(name));
  const traps = (honeypots.length > 0 ? honeypots : ['_gotcha']).map((name) =>
    tag('input', { type: 'text', name, tabIndex: -1, autoComplete: 'off', hidden: true }),
  );
  return [
    ...fields.map((field, index) => fieldMarkup(field, fields, `options-${index + 1}`, look)),
    ...traps,
  ];
}

function fieldMarkup(field: Field, fields: Field[], listId: string, look: Look): Tag {
  const { type, name, label, options = [] } = field;
  const { min, max } = field.validation;
  // Only the server knows whether a conditional field applies.
  const required = field.required && !field.visible_if;
  const ends = [
    field.start_label && `${min}: ${field.start_label}.`,
    field.end_label && `${max}: ${field.end_label}.`,
  ];
  const hint = [field.help, ...ends, conditionNote(field, fields)].filter(Boolean).join(' ');
  const note = hint !== '' && tag('small', { className: look.note }, hint);

  const control = (element: string, attributes: Attributes, ...children: Child[]): Tag =>
    tag(element, { type: attributes.type, name, ...attributes, className: look.control }, ...children);
  const labelled = (text: string, ...children: Child[]): Tag =>
    tag('label', { className: look.label }, text, ...children);
  const group = (...children: Child[]): Tag =>
    tag('fieldset', { className: look.group }, tag('legend', {}, label), ...children, note);
  const tick = (kind: string, option: Option, needed: boolean, extra?: Child): Tag =>
    tag(
      'label',
      { className: look.choice },
      tag('input', { type: kind, name, value: option.value, required: needed }),
      option.label,
      extra,
    );
  const optionTags = options.map((option) => tag('option', { value: option.value }, option.label));
  const select = (): Tag =>
    control(
      'select',
      { required },
      tag('option', { value: '' }, field.placeholder ?? 'Choose'),
      ...optionTags,
    );
  const typed = { required, placeholder: field.placeholder };
  const input = (attributes: Attributes): Tag =>
    labelled(label, control('input', { ...attributes, ...typed }), note);

  switch (type) {
    case 'hidden':
      return tag('input', { type, name, defaultValue: field.required ? String(sampleValue(field)) : '' });
    case 'boolean':
    case 'consent':
      return tick('checkbox', { value: 'true', label }, required && type === 'consent', note);
    case 'select':
    case 'radio':
      if (field.allow_other) {
        const list = tag('datalist', { id: listId }, ...optionTags);
        return labelled(label, control('input', { type: 'text', list: listId, ...typed }), list, note);
      }
      return type === 'select'
        ? labelled(label, select(), note)
        : group(...options.map((option) => tick(type, option, required)));
    case 'checkbox':
      return group(
        ...options.map((option) => tick(type, option, false)),
        field.allow_other && labelled('Other', control('input', { type: 'text' })),
      );
    case 'ranking':
      return group(...options.map((_, index) => labelled(`Place ${index + 1}`, select())));
    case 'rating':
    case 'scale': {
      const points = Array.from({ length: Number(max) - Number(min) + 1 }, (_, index) =>
        String(Number(min) + index),
      );
      if (points.length > MAX_SCALE_BUTTONS) return input({ type: 'number', min, max });
      return group(...points.map((value) => tick('radio', { value, label: value }, required)));
    }
    case 'number':
      return input({ type, min, max, step: 'any' });
    case 'integer':
      // A browser counts its steps from `min`.
      return input({ type: 'number', min: min === undefined ? min : Math.ceil(Number(min)), max });
    case 'date':
    case 'time':
      return input({ type, min, max });
    case 'file':
      return input({ type, accept: field.accept?.join(','), multiple: field.multiple });
    // No `maxlength`: browsers count an emoji twice, and cut pasted text without a word.
    case 'textarea':
      return labelled(label, control('textarea', { rows: 5, minLength: min, ...typed }), note);
    default:
      return input({ type, minLength: min, pattern: nativePattern(field.validation.pattern) });
  }
}

/** HTML anchors a pattern and reads it with the `v` flag. One that would then differ is left to the server. */
function nativePattern(pattern: string | undefined): string | undefined {
  if (pattern === undefined || /&&|--|\[[^\]]*\[/.test(pattern)) return undefined;
  try {
    new RegExp(pattern, 'v');
  } catch {
    return undefined;
  }
  return /^\^[^|]*[^\\|]\$$/.test(pattern) ? pattern : `.*(?:${pattern}).*`;
}
