import { type Field, isOneOf, NUMBER_TYPES, type Schema } from './schema.js';
import { SPELLINGS } from './spellings.js';

type Node = Record<string, unknown>;

const FILLED = { pattern: '\\S' };
const escapePattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

/** The schema as JSON Schema, for a JSON body. Files are left out, since only multipart can carry them. */
export function toJsonSchema(schema: Schema | null): Node {
  if (!schema) return { type: 'object', minProperties: 1 };
  const fields = schema.fields.filter(({ type }) => type !== 'file');
  const conditional = fields.filter(({ visible_if }) => visible_if);
  const isRequired = (field: Field): boolean => field.required && field.type !== 'boolean';
  const describe = (field: Field): Node => ({
    // While a field is hidden its value is ignored, so being whole is a rule like any other.
    type: field.visible_if ? jsonType(field).replace('integer', 'number') : jsonType(field),
    title: field.label,
    description: field.help,
    ...(!field.visible_if && constraints(field)),
  });
  const whenShown = (field: Field): Node => ({
    if: shownIf(field, schema),
    then: withValue(field, { type: jsonType(field), ...constraints(field) }, isRequired(field)),
  });
  return {
    type: 'object',
    properties: Object.fromEntries(fields.map((field) => [field.name, describe(field)])),
    required: fields.filter((field) => isRequired(field) && !field.visible_if).map(({ name }) => name),
    ...(conditional.length > 0 && { allOf: conditional.map(whenShown) }),
  };
}

function jsonType({ type }: Field): string {
  if (isOneOf(NUMBER_TYPES, type)) return type === 'number' ? 'number' : 'integer';
  if (type === 'boolean' || type === 'consent') return 'boolean';
  return type === 'checkbox' || type === 'ranking' ? 'array' : 'string';
}

function withValue({ name }: Field, node: Node, required: boolean): Node {
  return { properties: Object.fromEntries([[name, node]]), ...(required && { required: [name] }) };
}

function constraints(field: Field): Node {
  const { type, required, options = [] } = field;
  const { min, max } = field.validation;
  const choice = field.allow_other
    ? { examples: options.map(({ value }) => value), ...FILLED }
    : { enum: options.map(({ value }) => value) };
  const list = { items: { type: 'string', ...choice }, uniqueItems: true };
  // An empty optional field passes every rule.
  const unlessEmpty = (rules: Node): Node => (required ? rules : { if: { minItems: 1 }, then: rules });
  switch (type) {
    case 'boolean':
      return {};
    case 'consent':
      return required ? { const: true } : {};
    case 'select':
    case 'radio':
      return choice;
    case 'checkbox':
      return { ...list, maxItems: max, ...unlessEmpty({ minItems: Math.max(1, Number(min ?? 1)) }) };
    case 'ranking':
      return { ...list, ...unlessEmpty({ minItems: options.length }) };
    case 'date':
      return { format: 'date', ...outsideRange(field) };
    case 'time':
      return { pattern: SPELLINGS.time.pattern.source, ...outsideRange(field) };
    default:
      return isOneOf(NUMBER_TYPES, type) ? { minimum: min, maximum: max } : textConstraints(field);
  }
}

function textConstraints({ type, required, validation: { min, max, pattern } }: Field): Node {
  const rules = { minLength: min, maxLength: max, pattern };
  // No `format`: validators take `email` and `uri` to mean ASCII only.
  if (type === 'email' || type === 'url' || type === 'tel') {
    return {
      ...rules,
      allOf: [{ pattern: SPELLINGS[type].pattern.source, maxLength: SPELLINGS[type].longest }],
    };
  }
  if (required) return { ...rules, allOf: [FILLED] };
  return min === undefined && max === undefined && pattern === undefined ? {} : { if: FILLED, then: rules };
}

// JSON Schema cannot compare strings, but a pattern can say that a digit is lower or higher after the same start.
function outsideRange({ validation: { min, max } }: Field): Node {
  const beyond = (bound: string, range: (digit: number) => string | false): string[] =>
    [...bound].flatMap((character, index) => {
      const digits = /\d/.test(character) && range(Number(character));
      return digits ? [bound.slice(0, index) + digits] : [];
    });
  const starts = [
    ...(min === undefined ? [] : beyond(String(min), (digit) => digit > 0 && `[0-${digit - 1}]`)),
    ...(max === undefined
      ? []
      : [...beyond(String(max), (digit) => digit < 9 && `[${digit + 1}-9]`), `${max}:.*[1-9]`]),
  ];
  if (starts.length === 0) return {};
  const $comment = `From ${min ?? 'any'} to ${max ?? 'any'}.`;
  return { not: { pattern: `^(?:${starts.join('|')})` }, $comment };
}

function shownIf({ visible_if: condition }: Field, schema: Schema): Node {
  if (!condition) return {};
  const { op, value } = condition;
  const other = schema.fields.find(({ name }) => name === condition.field)!;
  const type = jsonType(other);
  const filled: Record<string, Node> = { string: FILLED, array: { minItems: 1 }, boolean: { const: true } };
  let test: Node = { const: value };
  if (op === 'filled' || op === 'empty') test = filled[type] ?? {};
  else if (type === 'array') test = { contains: test };
  else if (op === 'contains' && type === 'string')
    test = { pattern: escapePattern(String(value)), allOf: [FILLED] };

  // A box that is left out is false.
  const holds = other.type === 'file' ? { not: {} } : withValue(other, { type, ...test }, value !== false);
  const whenShown = other.visible_if ? { allOf: [shownIf(other, schema), holds] } : holds;
  return op === 'not_equals' || op === 'empty' ? { not: whenShown } : whenShown;
}
