import { NativeSelect, SimpleGrid, TextInput } from '@mantine/core';
import type { ReactElement } from 'react';
import { specOf } from '../../../../src/schemas/field-types/registry';
import { type FieldDefinition, partsOf, titleOf, typed, withKey } from './definition';
import type { DraftField } from './draft';

export interface EntryProps {
  entry: DraftField;
  all: DraftField[];
  faults: Map<string, string>;
  onChange: (entry: DraftField) => void;
}

type Choice = { value: string; label: string };

const COMPARISONS: Choice[] = [
  { value: 'filled', label: 'is filled in' },
  { value: 'empty', label: 'is empty' },
  { value: 'equals', label: 'equals' },
  { value: 'not_equals', label: 'does not equal' },
  { value: 'contains', label: 'contains' },
];

/** Nothing for a field that takes free text. */
function answersOf(field: FieldDefinition): Choice[] | undefined {
  if (specOf(typed(field)).control.widget === 'tick') {
    return [
      { value: 'true', label: 'Ticked' },
      { value: 'false', label: 'Not ticked' },
    ];
  }
  if (field.allow_other) return undefined;
  return field.options?.map(partsOf).map(({ value, label }) => ({ value, label: label || value }));
}

export function ConditionEditor({ entry, all, faults, onChange }: EntryProps): ReactElement {
  const condition = entry.field.visible_if;
  const candidates = all.filter(
    ({ id, field }) => id === entry.controllerId || (id !== entry.id && !field.honeypot),
  );
  const controller = candidates.find(({ id }) => id === entry.controllerId);
  const set = (changed: object | undefined, controllerId: number | undefined): void =>
    onChange({ ...entry, controllerId, field: withKey(entry.field, 'visible_if', changed) });
  const choose = (choice: string): void => {
    const chosen = candidates.find(({ id }) => String(id) === choice);
    set(chosen && { field: chosen.field.name, op: 'filled' }, chosen?.id);
  };

  const op = condition?.op ?? 'equals';
  const value = String(condition?.value ?? '');
  const answers = controller && op !== 'contains' ? answersOf(controller.field) : undefined;
  const valueProps = {
    label: 'Answer',
    value,
    error: faults.get('visible_if.value') && (value ? faults.get('visible_if.value') : 'Is required.'),
    onChange: ({ target }: { target: { value: string } }) =>
      set(withKey({ ...condition }, 'value', target.value), entry.controllerId),
  };
  return (
    <>
      <NativeSelect
        label="Show this field"
        value={condition ? String(controller?.id ?? 'removed') : ''}
        error={faults.get('visible_if.field') ?? faults.get('visible_if')}
        onChange={({ target }) => choose(target.value)}
      >
        <option value="">Always</option>
        {condition && !controller && <option value="removed">When {condition.field} (removed)</option>}
        {candidates.map(({ id, field }) => (
          <option key={id} value={id}>
            When {titleOf(field)}
          </option>
        ))}
      </NativeSelect>
      {condition && (
        <SimpleGrid cols={2}>
          <NativeSelect
            label="Comparison"
            data={COMPARISONS}
            value={op}
            onChange={({ target }) => set({ ...condition, op: target.value }, entry.controllerId)}
          />
          {op === 'filled' || op === 'empty' ? null : answers ? (
            <NativeSelect {...valueProps}>
              {!answers.some((answer) => answer.value === value) && (
                <option value={value}>{value || 'Choose'}</option>
              )}
              {answers.map((answer, index) => (
                <option key={index} value={answer.value}>
                  {answer.label}
                </option>
              ))}
            </NativeSelect>
          ) : (
            <TextInput {...valueProps} />
          )}
        </SimpleGrid>
      )}
    </>
  );
}
