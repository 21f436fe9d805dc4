import { Button, Group, Input, Stack, Text, TextInput } from '@mantine/core';
import { ArrowUp, Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { hasKey } from '../../../../src/schemas/field-types/registry';
import { moved, type OptionDefinition, partsOf, typed } from './definition';
import { IconButton } from './icon-button';
import { KeyFlag, type PartProps } from './inputs';

export function OptionsEditor(part: PartProps): ReactElement {
  const { field, faults, onChange } = part;
  const options = field.options ?? [];
  const set = (changed: OptionDefinition[]): void => onChange({ ...field, options: changed });
  const edit = (at: number, value: string, label: string): void =>
    set(options.map((option, index) => (index !== at ? option : label ? { value, label } : value)));
  const add = (): void => {
    let count = options.length + 1;
    while (options.some((option) => partsOf(option).value === `Option ${count}`)) count++;
    set([...options, `Option ${count}`]);
  };
  return (
    <Stack gap="xs" role="group" aria-label="Options">
      <div>
        <Text fw={500}>Options</Text>
        <Text c="dimmed" size="xs">
          The value is stored. Visitors see the label beside it, if there is one.
        </Text>
      </div>
      {options.map(partsOf).map(({ value, label }, index) => (
        <Group key={index} gap={6} wrap="nowrap" align="flex-start">
          <TextInput
            flex={1}
            aria-label={`Value of option ${index + 1}`}
            value={value}
            error={faults.get(`options.${index}.value`)}
            onChange={({ target }) => edit(index, target.value, label)}
          />
          <TextInput
            flex={1}
            aria-label={`Label of option ${index + 1}`}
            placeholder="Label"
            value={label}
            error={faults.get(`options.${index}.label`)}
            onChange={({ target }) => edit(index, value, target.value)}
          />
          <Group gap={0} mt={4} wrap="nowrap">
            <IconButton
              icon={ArrowUp}
              label={`Move option ${index + 1} up`}
              idle={index === 0}
              onClick={() => set(moved(options, index, index - 1))}
            />
            <IconButton
              icon={X}
              label={`Remove option ${index + 1}`}
              idle={options.length === 1}
              onClick={() => set(options.filter((_, other) => other !== index))}
            />
          </Group>
        </Group>
      ))}
      {faults.has('options') && <Input.Error>{faults.get('options')}</Input.Error>}
      <Button
        variant="default"
        size="xs"
        mr="auto"
        leftSection={<Plus size={14} aria-hidden />}
        onClick={add}
      >
        Add option
      </Button>
      <Group mt={4}>
        {hasKey(typed(field), 'allow_other') && (
          <KeyFlag part={part} name="allow_other" label="Allow another answer" />
        )}
        {hasKey(typed(field), 'randomize') && (
          <KeyFlag part={part} name="randomize" label="Shuffle the options" />
        )}
      </Group>
    </Stack>
  );
}
