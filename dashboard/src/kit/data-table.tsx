import { Table, VisuallyHidden } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';

export interface Column<Row> {
  /** Left out for a column of buttons. */
  title?: string;
  cell: (row: Row) => ReactNode;
  /** Left out on phones. */
  minor?: boolean;
}

interface DataTableProps<Row> {
  label: string;
  columns: Column<Row>[];
  rows: Row[];
  keyOf: (row: Row) => string;
}

export function DataTable<Row>({ label, columns, rows, keyOf }: DataTableProps<Row>): ReactElement {
  const place = ({ minor, title }: Column<Row>): object => ({
    visibleFrom: minor ? 'md' : undefined,
    ta: title ? undefined : 'right',
  });
  return (
    <div
      className="card"
      style={{ overflowX: 'auto', position: 'relative' }}
      tabIndex={0}
      role="group"
      aria-label={label}
    >
      <Table>
        <Table.Thead>
          <Table.Tr>
            {columns.map((column, index) => (
              <Table.Th key={index} {...place(column)}>
                {column.title ?? <VisuallyHidden>Actions</VisuallyHidden>}
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.map((row) => (
            <Table.Tr key={keyOf(row)}>
              {columns.map((column, index) => (
                <Table.Td key={index} {...place(column)}>
                  {column.cell(row)}
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </div>
  );
}
