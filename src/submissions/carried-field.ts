import type { JsonValue } from '../platform/json/ordered-json.js';
import { Shown } from '../platform/openapi/shown.js';
import { isBlank } from '../schemas/answers.js';
import { FIELD_TYPES, type FieldType } from '../schemas/field-types/registry.js';
import { CONTACT_SCHEMA } from '../schemas/contact-form.js';
import { readValue } from '../schemas/read-value.js';

export type CarriedType = FieldType | 'object';

/** A field as posts carry it, whether or not a schema knows it. */
export class CarriedField {
  @Shown('phone') name!: string;
  @Shown(
    'text',
    'A type of field that takes the values that were sent. None takes an `object`, which is nested JSON.',
    {
      choices: [...FIELD_TYPES, 'object'],
    },
  )
  type!: CarriedType;
}

const LONGEST_LINE = 120;
const EMAIL_FIELD = CONTACT_SCHEMA.fields.find(({ name }) => name === 'email')!;

/** The narrowest type that would store this value as it is. Digits stay text, or a postcode would lose its zeros. */
export function typeOfValue(value: JsonValue): CarriedType | undefined {
  if (isBlank(value)) return undefined;
  if (Array.isArray(value))
    return value.some((item) => item && typeof item === 'object') ? 'object' : 'checkbox';
  if (typeof value === 'object') return 'object';
  if (typeof value !== 'string') return typeof value === 'number' ? 'number' : 'boolean';
  if (value.length > LONGEST_LINE || value.includes('\n')) return 'textarea';
  return readValue(EMAIL_FIELD, value).problem ? 'text' : 'email';
}

const WIDEST_FIRST = ['object', 'file', 'checkbox', 'textarea'] as const;

/** One type for a field whose posts differ. */
export function commonType(types: ReadonlySet<CarriedType>): CarriedType {
  return types.size === 1 ? [...types][0]! : (WIDEST_FIRST.find((type) => types.has(type)) ?? 'text');
}
