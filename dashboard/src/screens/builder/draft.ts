import { RESERVED_NAMES } from '../../../../src/schemas/control-names';
import { type FieldType, hasKey } from '../../../../src/schemas/field-types/registry';
import { type Definition, type FieldDefinition, TYPE_NAMES } from './definition';

export interface DraftField {
  id: number;
  field: FieldDefinition;
  /** True until the name is edited or saved. */
  nameFollowsLabel?: boolean;
  /** The field that `visible_if` reads. By id, because a name that is being typed may pass through another's. */
  controllerId?: number;
}

export interface Draft extends Omit<Definition, 'fields'> {
  fields: DraftField[];
}

let lastId = 0;

export function draftOf(schema: object | null): Draft {
  const definition = (schema ?? { fields: [] }) as Definition;
  const entries = definition.fields.map((field) => ({ id: ++lastId, field }));
  const fields = entries.map((entry) => ({
    ...entry,
    controllerId: entries.find(({ field }) => field.name === entry.field.visible_if?.field)?.id,
  }));
  return { ...definition, fields };
}

export function definitionOf(draft: Draft): Definition {
  return { ...draft, fields: draft.fields.map(({ field }) => field) };
}

function freeName(label: string, others: DraftField[]): string {
  const words = label.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ['field'];
  const stem = [...words.join('_')].slice(0, 40).join('');
  const taken = [...RESERVED_NAMES, ...others.map(({ field }) => field.name)];
  let name = stem;
  for (let count = 2; taken.includes(name); count++) name = `${stem}_${count}`;
  return name;
}

export function newField(type: FieldType, others: DraftField[]): DraftField {
  const label = TYPE_NAMES[type];
  const options = hasKey({ type }, 'options') && { options: ['Option 1', 'Option 2'] };
  const field = { type, name: freeName(label, others), label, ...options };
  return { id: ++lastId, field, nameFollowsLabel: true };
}

export function copyOf(entry: DraftField, others: DraftField[]): DraftField {
  const field = { ...entry.field, name: freeName(entry.field.name, others) };
  return { ...entry, id: ++lastId, field, nameFollowsLabel: true };
}

/** Puts an edited field in its place, and carries its name into the conditions that read it. */
export function withEdited(fields: DraftField[], edited: DraftField): DraftField[] {
  const others = fields.filter(({ id }) => id !== edited.id);
  const { label } = edited.field;
  const isRelabelled = fields.find(({ id }) => id === edited.id)?.field.label !== label;
  const name = edited.nameFollowsLabel && isRelabelled ? freeName(label ?? '', others) : edited.field.name;
  return fields.map((entry) => {
    if (entry.id === edited.id) return { ...edited, field: { ...edited.field, name } };
    if (entry.controllerId !== edited.id) return entry;
    return { ...entry, field: { ...entry.field, visible_if: { ...entry.field.visible_if, field: name } } };
  });
}
