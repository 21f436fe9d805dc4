import { type Cell, cellText, defuse } from './cell-text.js';
import { DELIMITERS, type ExportOptions } from './export.input.js';
import type { RawRow, Table } from './table.js';

// All three delimiters, because a spreadsheet may split at another one than was asked for.
const NEEDS_QUOTES = /[",;\t\r\n]/;

type Spelling = Required<Pick<ExportOptions, 'escape' | 'decimal'>>;

function quoted(text: string): string {
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function csvCell(cell: Cell, { escape, decimal }: Spelling): string {
  if (cell === undefined || cell === null) return '';
  if (typeof cell === 'number')
    return decimal === 'comma' ? quoted(String(cell).replace('.', ',')) : String(cell);
  return quoted(escape ? defuse(cellText(cell)) : cellText(cell));
}

function csvLine(cells: Cell[], delimiter: string, spelling: Spelling): string {
  let line = csvCell(cells[0], spelling);
  for (let column = 1; column < cells.length; column++) line += delimiter + csvCell(cells[column], spelling);
  return `${line}\r\n`;
}

export async function* writeCsv(
  table: Table,
  batches: AsyncIterable<RawRow[]>,
  { delimiter = 'comma', bom = true, escape = true, decimal = 'point' }: ExportOptions,
): AsyncGenerator<string> {
  const separator = DELIMITERS[delimiter];
  const spelling = { escape, decimal };
  yield (bom ? '\uFEFF' : '') + csvLine(table.headers, separator, spelling);
  for await (const rows of batches) {
    let text = '';
    for (const row of rows) text += csvLine(table.cells(row), separator, spelling);
    yield text;
  }
}
