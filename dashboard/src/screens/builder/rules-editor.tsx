import { Checkbox, SimpleGrid } from '@mantine/core';
import type { ComponentProps, ReactElement } from 'react';
import { type FieldType, isOneOf, NUMBER_TYPES, TEXT_TYPES } from '../../../../src/schemas/schema';
import { type RuleKey, ruleOf, typeOf, withRule } from './definition';
import { patternWarning } from './faults';
import { KeyInput, type PartProps, ValueInput } from './inputs';

const DEFAULT_BOUNDS: Partial<Record<FieldType, string[]>> = { rating: ['1', '5'], scale: ['0', '10'] };

function boundLabels(type: FieldType): [string, string] | undefined {
  if (isOneOf(TEXT_TYPES, type)) return ['Minimum length', 'Maximum length'];
  if (isOneOf(NUMBER_TYPES, type)) return ['Minimum', 'Maximum'];
  if (type === 'date' || type === 'time') return ['Earliest', 'Latest'];
  if (type === 'checkbox') return ['Fewest choices', 'Most choices'];
  return type === 'file' ? ['Fewest files', 'Most files'] : undefined;
}

export function RulesEditor(part: PartProps): ReactElement {
  const { field, faults, onChange } = part;
  const type = typeOf(field);
  const rule = (key: RuleKey): Omit<ComponentProps<typeof ValueInput>, 'label'> => ({
    value: ruleOf(field, key),
    error: faults.get(`validation.${key}`) ?? faults.get(key),
    onChange: (value) => onChange(withRule(field, key, value)),
  });
  const bounds = boundLabels(type);
  const boundType = type === 'date' || type === 'time' ? type : 'number';
  const defaults = DEFAULT_BOUNDS[type];
  const isMultiple = ruleOf(field, 'multiple') ?? Number(ruleOf(field, 'max') ?? ruleOf(field, 'min')) > 1;
  return (
    <>
      {bounds && (
        <SimpleGrid cols={2}>
          <ValueInput label={bounds[0]} type={boundType} placeholder={defaults?.[0]} {...rule('min')} />
          <ValueInput label={bounds[1]} type={boundType} placeholder={defaults?.[1]} {...rule('max')} />
        </SimpleGrid>
      )}
      {defaults && (
        <SimpleGrid cols={2}>
          <KeyInput part={part} name="start_label" label="Text at the low end" />
          <KeyInput part={part} name="end_label" label="Text at the high end" />
        </SimpleGrid>
      )}
      {isOneOf(TEXT_TYPES, type) && (
        <ValueInput
          label="Pattern"
          description="A regular expression, such as ^\d{5}$"
          {...rule('pattern')}
          error={rule('pattern').error ?? patternWarning(field)}
        />
      )}
      {type === 'file' && (
        <>
          <ValueInput label="Accepted files" description="Such as image/*, .pdf" {...rule('accept')} />
          <Checkbox
            label="Allow several files"
            checked={isMultiple === true}
            onChange={({ target }) => onChange(withRule(field, 'multiple', target.checked))}
          />
        </>
      )}
      <ValueInput
        label="Error message"
        description="Replaces the standard ones."
        {...rule('error_message')}
      />
    </>
  );
}
