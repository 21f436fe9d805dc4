import { Anchor, Button, Text } from '@mantine/core';
import { type ReactElement, type ReactNode, useState } from 'react';
import type { JsonObject } from '../../../../../src/platform/json/ordered-json';
import type { Form } from '../../../api/forms';
import { clip, textOf } from '../submission';
import { Fact, Part, type PartProps } from './part';

const FIELDS_AT_ONCE = 50;
const FIRST_CHARACTERS = 2000;
const MORE_CHARACTERS = 50_000;

export function labelOf(form: Form | undefined, name: string): string {
  const { fields = [] } = (form?.schema ?? {}) as { fields?: { name?: string; label?: string }[] };
  return clip(fields.find((field) => field.name === name)?.label || name, 300);
}

function Value({ text }: { text: string }): ReactElement {
  const [length, setLength] = useState(FIRST_CHARACTERS);
  if (text === '')
    return (
      <Text span c="dimmed">
        No answer
      </Text>
    );
  return (
    <>
      <div dir="auto">{clip(text, length)}</div>
      {text.length > length && (
        <Anchor component="button" c="var(--accent)" onClick={() => setLength(length + MORE_CHARACTERS)}>
          Show more ({(text.length - length).toLocaleString()} characters left)
        </Anchor>
      )}
    </>
  );
}

export function Answers({ submission: { answers, translation }, form }: PartProps): ReactNode {
  const [count, setCount] = useState(FIELDS_AT_ONCE);
  if (answers.length === 0) return null;
  const translated = new Map(
    Object.entries((translation?.payload ?? {}) as JsonObject).map(([name, value]) => [name, textOf(value)]),
  );
  return (
    <Part title="Answers">
      <dl>
        {answers.slice(0, count).map(({ name, text }) => (
          <Fact key={name} name={labelOf(form, name)}>
            <Value text={text} />
            {(translated.get(name) ?? text) !== text && (
              <div className="inbox-translation">
                <Text c="dimmed" fz="xs">
                  Translation
                </Text>
                <Value text={translated.get(name)!} />
              </div>
            )}
          </Fact>
        ))}
      </dl>
      {answers.length > count && (
        <Button variant="default" size="xs" mt="sm" onClick={() => setCount(count + FIELDS_AT_ONCE)}>
          Show more fields ({answers.length - count} left)
        </Button>
      )}
    </Part>
  );
}
