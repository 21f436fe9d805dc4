import { Divider, SimpleGrid, Stack } from '@mantine/core';
import type { ReactElement } from 'react';
import { hasKey } from '../../../../src/schemas/field-types/registry';
import { ConditionEditor, type EntryProps } from './condition-editor';
import { typed } from './definition';
import { KeyFlag, KeyInput, type PartProps, ValueInput } from './inputs';
import { OptionsEditor } from './options-editor';
import { RulesEditor } from './rules-editor';

export function FieldEditor({ isLive, ...props }: EntryProps & { isLive: boolean }): ReactElement {
  const { entry, faults, onChange } = props;
  const { field } = entry;
  const part: PartProps = { field, faults, onChange: (changed) => onChange({ ...entry, field: changed }) };
  return (
    <Stack p="md" gap="sm" className="builder-editor">
      <SimpleGrid cols={2}>
        <KeyInput part={part} name="label" label="Label" />
        <ValueInput
          label="Name"
          description="The key in your data."
          value={field.name}
          error={faults.get('name')}
          onChange={(name) =>
            onChange({ ...entry, nameFollowsLabel: false, field: { ...field, name: String(name) } })
          }
        />
        <KeyInput part={part} name="placeholder" label="Placeholder" />
        <KeyInput part={part} name="help" label="Help text" />
      </SimpleGrid>
      <KeyFlag part={part} name="required" label="Required" />
      {hasKey(typed(field), 'options') && <OptionsEditor {...props} part={part} isLive={isLive} />}
      <Divider my={4} color="var(--line)" />
      <RulesEditor {...part} />
      <Divider my={4} color="var(--line)" />
      <ConditionEditor {...props} />
      <KeyInput part={part} name="step" label="Step" type="number" placeholder="1" />
      <KeyFlag
        part={part}
        name="honeypot"
        label="Honeypot"
        description="Hidden from people. A post that fills it in is spam."
      />
    </Stack>
  );
}
