import { Button, Menu } from '@mantine/core';
import { Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { FIELD_TYPES, type FieldType } from '../../../../src/schemas/field-types/registry';
import { TYPE_NAMES } from './definition';

export function AddFieldMenu({ onAdd }: { onAdd: (type: FieldType) => void }): ReactElement {
  return (
    <Menu position="bottom-start" withInitialFocusPlaceholder={false}>
      <Menu.Target>
        <Button variant="default" leftSection={<Plus size={14} aria-hidden />}>
          Add field
        </Button>
      </Menu.Target>
      <Menu.Dropdown className="builder-types">
        {FIELD_TYPES.map((type) => (
          <Menu.Item key={type} onClick={() => onAdd(type)}>
            {TYPE_NAMES[type]}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
