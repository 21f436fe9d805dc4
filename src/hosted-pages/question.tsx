import type { VNode } from 'preact';
import { DEFAULT_MESSAGES } from '../schemas/messages.js';
import type { Condition, Field, FieldType, Schema } from '../schemas/schema.js';
import { Cards, Menu, Points, Ranking, Tick } from './choice-controls.js';
import type { ControlProps } from './control-props.js';
import { DropZone, Line, Lines } from './typed-controls.js';

type Controls = Partial<Record<FieldType, (props: ControlProps) => VNode>>;
const GROUPS: Controls = { radio: Cards, checkbox: Cards, rating: Points, scale: Points, ranking: Ranking };
const SINGLES: Controls = { textarea: Lines, select: Menu, file: DropZone };

interface QuestionProps {
  schema: Schema;
  field: Field;
  values: string[];
  errors: string[] | undefined;
}

/** Names may hold anything, so ids come from the place in the schema. The script counts the same way. */
export function questionId(schema: Schema, field: Field): string {
  return `q${schema.fields.indexOf(field)}`;
}

/** A field's label, help, control and errors. */
export function Question({ schema, field, values, errors }: QuestionProps): VNode {
  const id = questionId(schema, field);
  const describedBy = `${field.help ? `${id}-help ` : ''}${id}-error`;
  const isTick = field.type === 'boolean' || field.type === 'consent';
  const isRequired = field.required && field.type !== 'boolean';
  const control: ControlProps = {
    field,
    id: `${id}-input`,
    values,
    otherLabel: schema.messages.other ?? DEFAULT_MESSAGES.other,
    aria: {
      'aria-describedby': describedBy,
      'aria-invalid': errors && 'true',
      'aria-required': isRequired && field.type !== 'file' ? 'true' : undefined,
    },
  };
  const title = (
    <span>
      {field.label}
      {isRequired && <span class="required" aria-hidden="true" />}
    </span>
  );
  const notes = (
    <>
      {field.visible_if && <p class="help condition">{describeCondition(schema, field.visible_if)}</p>}
      {field.help && (
        <p class="help" id={`${id}-help`}>
          {field.help}
        </p>
      )}
    </>
  );
  const error = (
    <p class="error" id={`${id}-error`}>
      {errors?.join(' ')}
    </p>
  );
  const frame = { id, class: errors ? 'question invalid' : 'question' };

  const Group = GROUPS[field.type];
  if (Group) {
    const isRadioGroup = field.type !== 'checkbox' && field.type !== 'ranking';
    return (
      <fieldset
        {...frame}
        {...(isRadioGroup ? { role: 'radiogroup', ...control.aria } : { 'aria-describedby': describedBy })}
      >
        <legend>{title}</legend>
        {notes}
        <Group {...control} />
        {error}
      </fieldset>
    );
  }
  const Single = SINGLES[field.type] ?? Line;
  return (
    <div {...frame}>
      <label for={control.id} class={isTick ? 'card' : undefined}>
        {isTick && <Tick {...control} />}
        {title}
      </label>
      {notes}
      {!isTick && <Single {...control} />}
      {error}
    </div>
  );
}

/** Without a script every field is shown, so a conditional one says when it applies. */
function describeCondition({ fields }: Schema, { field: name, op, value }: Condition): string {
  const other = fields.find((field) => field.name === name)!;
  const label = other.options?.find((option) => option.value === value)?.label ?? String(value);
  const answer = typeof value === 'boolean' ? (value ? 'ticked' : 'left empty') : `“${label}”`;
  const tests = {
    equals: `is ${answer}`,
    not_equals: `is not ${answer}`,
    contains: `includes ${answer}`,
    filled: 'is answered',
    empty: 'is left empty',
  };
  return `Only if “${other.label}” ${tests[op]}.`;
}
