import type { DefinitionReader } from './definition-reader.js';
import { CHOICE_TYPES, type Condition, type Field, FIELD_TYPES, type FieldType, isOneOf } from './schema.js';
import { OPERATORS, type Option, type Rules, type Scalar, TEXT_TYPES } from './schema.js';
import { isRealDate } from './spellings.js';

const MAX_OPTIONS = 500;
const ACCEPT_ENTRY = /^(?:\.[\w.+-]+|(?:\*|[\w.+-]+)\/(?:\*|[\w.+-]+))$/;

export interface CompiledField extends Field {
  honeypot: boolean;
}

export function compileField(reader: DefinitionReader): CompiledField {
  const givenType = reader.take('type') ?? 'text';
  const named = givenType === 'string' ? 'text' : givenType;
  const type = isOneOf(FIELD_TYPES, named)
    ? named
    : reader.fail('type', `Must be one of ${FIELD_TYPES.join(', ')}.`);
  const name = reader.text('name', 100) ?? reader.fail('name', 'Is required.') ?? '';
  const nested = reader.child('validation');
  // A rule may stand on the field itself or under `validation`.
  const holderOf = (key: string): DefinitionReader => (reader.has(key) && !nested.has(key) ? reader : nested);

  const field: CompiledField = {
    type: type ?? 'text',
    name,
    label: reader.text('label', 1000) ?? name,
    required: reader.flag('required') ?? false,
    step: reader.wholeNumber('step', 1, 100) ?? 1,
    placeholder: reader.text('placeholder', 1000),
    help: reader.text('help', 2000),
    honeypot: reader.flag('honeypot') ?? false,
    visible_if: reader.has('visible_if') ? readCondition(reader.child('visible_if')) : undefined,
    validation: readRules(type ?? 'text', holderOf),
  };
  if (field.honeypot && field.required) reader.fail('honeypot', 'A honeypot cannot be required.');

  if (isOneOf(CHOICE_TYPES, type)) {
    field.options = readOptions(reader);
    field.randomize = reader.flag('randomize');
    field.allow_other = reader.flag('allow_other');
    if (type === 'ranking' && field.allow_other)
      reader.fail('allow_other', 'A ranking has only its options.');
  } else if (type === 'scale' || type === 'rating') {
    field.start_label = reader.text('start_label', 200);
    field.end_label = reader.text('end_label', 200);
  } else if (type === 'file') {
    field.accept = readAccept(holderOf('accept'));
    field.multiple =
      holderOf('multiple').flag('multiple') ?? Number(field.validation.max ?? field.validation.min) > 1;
  }
  if (type) for (const part of [reader, nested]) part.refuseOtherKeys(`Is not a key of a ${type} field.`);
  return field;
}

function readCondition(reader: DefinitionReader): Condition {
  const field = reader.text('field', 100) ?? reader.fail('field', 'Is required.') ?? '';
  const givenOp = reader.take('op') ?? 'equals';
  const op = isOneOf(OPERATORS, givenOp)
    ? givenOp
    : reader.fail('op', `Must be one of ${OPERATORS.join(', ')}.`);
  const value = reader.take('value');
  reader.refuseOtherKeys('Is not a key of a condition.');
  if (op === 'filled' || op === 'empty') return { field, op };
  if (value === undefined || typeof value === 'object')
    reader.fail('value', 'Must be a string, a number, true or false.');
  return { field, op: op ?? 'equals', value: value as Scalar };
}

function readRules(type: FieldType, holderOf: (key: string) => DefinitionReader): Rules {
  const [min, max] = ['min', 'max'].map((key) => readBound(type, holderOf(key), key));
  const rules: Rules = { min, max, error_message: holderOf('error_message').text('error_message', 1000) };
  if (isOneOf(TEXT_TYPES, type)) rules.pattern = holderOf('pattern').text('pattern', 1000);
  if (type === 'rating') Object.assign(rules, { min: min ?? 1, max: max ?? 5 });
  if (type === 'scale') Object.assign(rules, { min: min ?? 0, max: max ?? 10 });
  if (rules.min !== undefined && rules.max !== undefined && rules.min > rules.max) {
    holderOf('min').fail('min', 'Must not be above "max".');
  }
  return rules;
}

function readBound(type: FieldType, reader: DefinitionReader, key: string): number | string | undefined {
  const checked = (isRight: (value: unknown) => boolean, message: string): number | string | undefined => {
    const value = reader.take(key);
    return value === undefined || isRight(value)
      ? (value as number | string | undefined)
      : reader.fail(key, message);
  };
  switch (type) {
    case 'number':
    case 'integer':
      return checked((value) => typeof value === 'number', 'Must be a number.');
    case 'date':
      return checked(
        (value) => typeof value === 'string' && isRealDate(value),
        'Must be a date such as 2026-05-19.',
      );
    case 'time':
      return checked(
        (value) => typeof value === 'string' && /^([01]\d|2[0-3]):[0-5]\d$/.test(value),
        'Must be a time such as 15:30.',
      );
    case 'rating':
      return reader.wholeNumber(key, 1, 20);
    case 'scale':
      return reader.wholeNumber(key, -100, 100);
    case 'checkbox':
    case 'file':
      return reader.wholeNumber(key, 0, MAX_OPTIONS);
    default:
      return isOneOf(TEXT_TYPES, type) ? reader.wholeNumber(key, 0, 1_048_576) : undefined;
  }
}

function readOptions(reader: DefinitionReader): Option[] {
  const seen = new Set<string>();
  return reader.list('options', MAX_OPTIONS).map((given, index) => {
    const option = reader.child(`options.${index}`, typeof given === 'object' ? given : { value: given });
    const raw = option.take('value');
    const value = typeof raw === 'string' || typeof raw === 'number' ? String(raw).trim().normalize() : '';
    if (value === '' || value.length > 500)
      option.fail('value', 'Must be a number, or a string of 1 to 500 characters.');
    if (seen.has(value)) option.fail('value', `"${value}" is listed twice.`);
    seen.add(value);
    const label = option.text('label', 1000) ?? value;
    option.refuseOtherKeys('Is not a key of an option.');
    return { value, label };
  });
}

/** A list, or one string with commas as in HTML. */
function readAccept(reader: DefinitionReader): string[] | undefined {
  const given = reader.take('accept') ?? [];
  const entries = [given]
    .flat()
    .flatMap((entry) => (typeof entry === 'string' ? entry.toLowerCase().split(',') : ['?']))
    .map((entry) => entry.trim().replace(/^\*?\.?(?=[^/]+$)/, '.'))
    .filter(Boolean);
  if (entries.length <= 100 && entries.every((entry) => entry.length <= 200 && ACCEPT_ENTRY.test(entry))) {
    return entries.length > 0 ? entries : undefined;
  }
  return reader.fail('accept', 'Must list up to 100 media types or extensions, such as "image/*" or ".pdf".');
}
