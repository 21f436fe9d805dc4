import { type Cell, cellText, defuse } from './cell-text.js';
import { DELIMITERS, type ExportOptions } from './export.input.js';
import type { RawRow, Table } from './table.js';

// All three delimiters, because a spreadsheet may split at another one than was asked for.
const NEEDS_QUOTES = /[",;\t\r\n]/;

function csvCell(cell: Cell, escape: boolean): string {
  if (cell === undefined || cell === null) return '';
  if (typeof cell === 'number') return String(cell);
  const text = escape ? defuse(cellText(cell)) : cellText(cell);
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLine(cells: Cell[], delimiter: string, escape: boolean): string {
  let line = csvCell(cells[0], escape);
  for (let column = 1; column < cells.length; column++) line += delimiter + csvCell(cells[column], escape);
  return `${line}\r\n`;
}

export async function* writeCsv(
  table: Table,
  batches: AsyncIterable<RawRow[]>,
  { delimiter = 'comma', bom = true, escape = true }: ExportOptions,
): AsyncGenerator<string> {
  const separator = DELIMITERS[delimiter];
  yield (bom ? '\uFEFF' : '') + csvLine(table.headers, separator, escape);
  for await (const rows of batches) {
    let text = '';
    for (const row of rows) text += csvLine(table.cells(row), separator, escape);
    yield text;
  }
}
