import { Group, Stack, Text, UnstyledButton, VisuallyHidden } from '@mantine/core';
import { ArrowDown, ArrowUp, Copy, GripVertical, Trash2 } from 'lucide-react';
import { type ReactElement, useRef, useState } from 'react';
import { Tag } from '../../kit/tag';
import { moved, titleOf, TYPE_NAMES, typed } from './definition';
import { copyOf, type DraftField, withEdited } from './draft';
import { type Faults, faultsWithin } from './faults';
import { FieldEditor } from './field-editor';
import { IconButton } from './icon-button';

interface FieldListProps {
  fields: DraftField[];
  faults: Faults;
  isLive: boolean;
  openId: number | undefined;
  onOpen: (id: number | undefined) => void;
  onChange: (fields: DraftField[]) => void;
}

function summaryOf({ field }: DraftField): string {
  const facts = [
    TYPE_NAMES[typed(field).type],
    field.required && 'Required',
    Number(field.step) > 1 && `Step ${String(field.step)}`,
    field.visible_if && 'Conditional',
    field.honeypot && 'Honeypot',
  ];
  return facts.filter(Boolean).join(' · ');
}

export function FieldList({
  fields,
  faults,
  isLive,
  openId,
  onOpen,
  onChange,
}: FieldListProps): ReactElement {
  const list = useRef<HTMLDivElement>(null);
  const [drag, setDrag] = useState<{ from: number; to: number }>();
  const [announcement, announce] = useState('');
  const move = (from: number, to: number): void => {
    onChange(moved(fields, from, to));
    announce(`Moved to place ${to + 1} of ${fields.length}.`);
  };
  const duplicate = (entry: DraftField, index: number): void => {
    const copy = copyOf(entry, fields);
    onChange(moved([...fields, copy], fields.length, index + 1));
    onOpen(copy.id);
  };
  const remove = (entry: DraftField): void => {
    onChange(fields.filter((other) => other !== entry));
    announce(`Removed ${titleOf(entry.field)}.`);
    list.current?.focus({ preventScroll: true });
  };
  return (
    <Stack gap="xs" ref={list} tabIndex={-1} style={{ outline: 'none' }}>
      {fields.map((entry, index) => {
        const title = titleOf(entry.field);
        const own = faultsWithin(faults, `schema.fields.${index}`);
        const isOpen = entry.id === openId;
        return (
          <div
            key={entry.id}
            className="card builder-field"
            role="group"
            aria-label={`Field ${index + 1}: ${title}`}
            data-drop={
              drag?.to === index && drag.from !== index ? (drag.from < index ? 'after' : 'before') : undefined
            }
            onDragOver={(event) => {
              if (!drag) return;
              event.preventDefault();
              if (drag.to !== index) setDrag({ ...drag, to: index });
            }}
            onDrop={(event) => {
              if (!drag) return;
              event.preventDefault();
              move(drag.from, index);
            }}
          >
            <Group
              gap={0}
              px="xs"
              wrap="nowrap"
              draggable
              onDragStart={({ dataTransfer }) => {
                dataTransfer.setData('application/x-formhold-field', String(entry.id));
                setDrag({ from: index, to: index });
              }}
              onDragEnd={() => setDrag(undefined)}
            >
              <GripVertical size={16} className="builder-grip" aria-hidden />
              <UnstyledButton
                flex={1}
                miw={0}
                p="xs"
                aria-expanded={isOpen}
                onClick={() => onOpen(isOpen ? undefined : entry.id)}
              >
                <Text span display="block" fw={550} truncate>
                  {title}
                </Text>
                <Text span display="block" size="xs" c="dimmed" truncate>
                  {summaryOf(entry)}
                </Text>
              </UnstyledButton>
              {own.size > 0 && <Tag tone="bad">Fix</Tag>}
              <IconButton
                icon={ArrowUp}
                label={`Move ${title} up`}
                idle={index === 0}
                onClick={() => move(index, index - 1)}
              />
              <IconButton
                icon={ArrowDown}
                label={`Move ${title} down`}
                idle={index === fields.length - 1}
                onClick={() => move(index, index + 1)}
              />
              <IconButton icon={Copy} label={`Duplicate ${title}`} onClick={() => duplicate(entry, index)} />
              <IconButton icon={Trash2} label={`Remove ${title}`} onClick={() => remove(entry)} />
            </Group>
            {isOpen && (
              <FieldEditor
                entry={entry}
                all={fields}
                faults={own}
                isLive={isLive}
                onChange={(edited) => onChange(withEdited(fields, edited))}
              />
            )}
          </div>
        );
      })}
      <VisuallyHidden role="status">{announcement}</VisuallyHidden>
    </Stack>
  );
}
