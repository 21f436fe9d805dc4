import { RESERVED_NAMES } from '../../../../src/schemas/control-names';
import { type FieldType, hasKey } from '../../../../src/schemas/field-types/registry';
import { type Definition, type FieldDefinition, placeholderOption, TYPE_NAMES } from './definition';
import { newOptionState, optionsOf, type OptionState, savedOptionState, valueOf } from './draft-options';

export interface DraftField {
  id: number;
  field: FieldDefinition;
  /** True until the name is edited or saved. */
  nameFollowsLabel?: boolean;
  /** The field that `visible_if` reads. By id, because a name that is being typed may pass through another's. */
  controllerId?: number;
  /** The option that `visible_if` names, by id for the same reason. */
  optionId?: number;
  optionStates: OptionState[];
}

export interface Draft extends Omit<Definition, 'fields'> {
  fields: DraftField[];
}

let lastId = 0;

/** A field whose name and options may be in use. */
export function entryOf(field: FieldDefinition): DraftField {
  return { id: ++lastId, field, optionStates: field.options?.map(savedOptionState) ?? [] };
}

/** The entry once it has been saved. */
export function settled(entry: DraftField): DraftField {
  return { ...entry, ...entryOf(entry.field), id: entry.id, nameFollowsLabel: false };
}

function freshEntry(field: FieldDefinition): DraftField {
  return {
    id: ++lastId,
    field,
    nameFollowsLabel: true,
    optionStates: field.options?.map(newOptionState) ?? [],
  };
}

export function draftOf(schema: object | null): Draft {
  const definition = (schema ?? { fields: [] }) as Definition;
  const entries = definition.fields.map(entryOf);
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
  const options = hasKey({ type }, 'options') && { options: [1, 2].map(placeholderOption) };
  return freshEntry({ type, name: freeName(label, others), label, ...options });
}

export function copyOf(entry: DraftField, others: DraftField[]): DraftField {
  const field = { ...entry.field, name: freeName(entry.field.name, others) };
  return { ...entry, ...freshEntry(field) };
}

/** Whether the entry's condition compares with this value. */
export function namesValue({ field }: DraftField, value: string): boolean {
  return String(field.visible_if?.value).trim() === value;
}

/** The entry with its condition following an edit of the field that it reads. */
function following(entry: DraftField, before: DraftField, after: DraftField): DraftField {
  const matches = optionsOf(before).filter(({ option }) => namesValue(entry, valueOf(option)));
  const optionId = matches.length > 1 ? entry.optionId : matches[0]?.id;
  const now = optionsOf(after).find(({ id }) => id === optionId);
  const changed = now && !namesValue(entry, valueOf(now.option)) && { value: valueOf(now.option) };
  const visible_if = { ...entry.field.visible_if, field: after.field.name, ...changed };
  return { ...entry, optionId, field: { ...entry.field, visible_if } };
}

/** Puts an edited field in its place, and carries its name and its options' values into the conditions that read it. */
export function withEdited(fields: DraftField[], edited: DraftField): DraftField[] {
  const before = fields.find(({ id }) => id === edited.id)!;
  const others = fields.filter((entry) => entry !== before);
  const { label } = edited.field;
  const isRelabelled = before.field.label !== label;
  const name = edited.nameFollowsLabel && isRelabelled ? freeName(label ?? '', others) : edited.field.name;
  const after = { ...edited, field: { ...edited.field, name } };
  return fields.map((entry) => {
    if (entry === before) return after;
    return entry.controllerId === edited.id ? following(entry, before, after) : entry;
  });
}
