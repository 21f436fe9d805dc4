import { Anchor, Button, Group, Input, Stack, Text, TextInput } from '@mantine/core';
import { ArrowUp, Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { hasKey } from '../../../../src/schemas/field-types/registry';
import type { EntryProps } from './condition-editor';
import { moved, placeholderOption, textOf, typed } from './definition';
import { namesValue } from './draft';
import {
  type DraftOption,
  newOptionState,
  optionsOf,
  relabelled,
  valueOf,
  withOptions,
} from './draft-options';
import { IconButton } from './icon-button';
import { KeyFlag, type PartProps } from './inputs';

interface OptionsEditorProps extends EntryProps {
  part: PartProps;
  /** Sites or programs may be posting the saved values. */
  isLive: boolean;
}

export function OptionsEditor({
  entry,
  all,
  faults,
  onChange,
  part,
  isLive,
}: OptionsEditorProps): ReactElement {
  const { field } = entry;
  const options = optionsOf(entry);
  const set = (changed: DraftOption[]): void => onChange(withOptions(entry, changed));
  const edit = (at: number, label: string): void => {
    const edited = options[at]!;
    const isNamed = all.some(
      (other) => other.controllerId === entry.id && namesValue(other, valueOf(edited.option)),
    );
    set(options.with(at, relabelled(edited, label, isLive || isNamed)));
  };
  const storeLabel = (at: number): void => {
    const { id, option } = options[at]!;
    set(options.with(at, { id, value: 'follows', option: textOf(option) }));
  };
  const add = (): void => {
    let count = options.length + 1;
    while (options.some(({ option }) => valueOf(option) === placeholderOption(count))) count++;
    set([...options, { ...newOptionState(), option: placeholderOption(count) }]);
  };
  return (
    <Stack gap="xs" role="group" aria-label="Options">
      <Text fw={500}>Options</Text>
      {options.map(({ option }, index) => (
        <Group key={index} gap={6} wrap="nowrap" align="flex-start">
          <TextInput
            flex={1}
            miw={0}
            aria-label={`Option ${index + 1}`}
            value={textOf(option)}
            error={faults.get(`options.${index}.value`) ?? faults.get(`options.${index}.label`)}
            inputWrapperOrder={['input', 'description', 'error']}
            description={
              textOf(option).trim() !== valueOf(option) && (
                <>
                  Stored as “{valueOf(option)}”, which sites and programs may rely on.{' '}
                  <Anchor component="button" inherit c="var(--accent)" onClick={() => storeLabel(index)}>
                    Store the label instead
                  </Anchor>
                </>
              )
            }
            onChange={({ target }) => edit(index, target.value)}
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
