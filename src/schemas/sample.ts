import { CONTACT_SCHEMA } from './contact-form.js';
import { holdsFiles, specOf } from './field-types/registry.js';
import type { FieldValue } from './field.js';
import type { Field, Schema } from './schema.js';
import { visibleFields } from './visibility.js';

/** The fields that a visitor who gave the sample's answers would see, file fields included. */
export function sampleFields(schema: Schema): Field[] {
  return visibleFields(schema.fields, sampleValue);
}

/** Made-up answers that pass the schema, but for intricate patterns and very long minimums. It has no files. */
export function samplePayload(schema: Schema | null): Record<string, FieldValue> {
  const fields = sampleFields(schema ?? CONTACT_SCHEMA).filter((field) => !holdsFiles(field));
  return Object.fromEntries(fields.map((field) => [field.name, sampleValue(field)]));
}

export function sampleValue(field: Field): FieldValue {
  return specOf(field).sample(field);
}
