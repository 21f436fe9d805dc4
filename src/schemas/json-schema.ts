import { FILLED } from './field-types/families/common.js';
import { holdsFiles, needsAnswer, specOf } from './field-types/registry.js';
import type { JsonSchemaNode as Node } from './field-types/spec.js';
import type { Field, Schema } from './schema.js';

const jsonType = (field: Field): string => specOf(field).jsonType;
const constraints = (field: Field): Node => specOf(field).jsonRules(field);
const escapePattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

/** The schema as JSON Schema, for a JSON body. Files are left out, since only multipart can carry them. */
export function toJsonSchema(schema: Schema | null): Node {
  if (!schema) return { type: 'object', minProperties: 1 };
  const fields = schema.fields.filter((field) => !holdsFiles(field));
  const conditional = fields.filter(({ visible_if }) => visible_if);
  const describe = (field: Field): Node => ({
    // While a field is hidden its value is ignored, so being whole is a rule like any other.
    type: field.visible_if ? jsonType(field).replace('integer', 'number') : jsonType(field),
    title: field.label,
    description: field.help,
    ...(!field.visible_if && constraints(field)),
  });
  const whenShown = (field: Field): Node => ({
    if: shownIf(field, schema),
    then: withValue(field, { type: jsonType(field), ...constraints(field) }, needsAnswer(field)),
  });
  return {
    type: 'object',
    properties: Object.fromEntries(fields.map((field) => [field.name, describe(field)])),
    required: fields.filter((field) => needsAnswer(field) && !field.visible_if).map(({ name }) => name),
    ...(conditional.length > 0 && { allOf: conditional.map(whenShown) }),
  };
}

function withValue({ name }: Field, node: Node, required: boolean): Node {
  return { properties: Object.fromEntries([[name, node]]), ...(required && { required: [name] }) };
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
  else if (specOf(other).bounds?.measure === 'characters')
    test = { pattern: `^\\s*${escapePattern(String(value).trim()).replace(/\s+/g, '\\s+')}\\s*$` };

  // A box that is left out is false.
  const holds = holdsFiles(other) ? { not: {} } : withValue(other, { type, ...test }, value !== false);
  const whenShown = other.visible_if ? { allOf: [shownIf(other, schema), holds] } : holds;
  return op === 'not_equals' || op === 'empty' ? { not: whenShown } : whenShown;
}
