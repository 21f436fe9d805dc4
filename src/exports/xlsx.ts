import { type PassThrough, Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import type { RawRow, Table } from './table.js';
import { SHEET_END, sheetStart, STYLE, workbookParts } from './xlsx-parts.js';
import { xlsxRow } from './xlsx-row.js';

// Excel's limit, less the header.
const ROWS_PER_SHEET = 1_048_575;

export async function* writeXlsx(
  table: Table,
  batches: AsyncIterator<RawRow[]>,
  total: number,
  rowsPerSheet: number = ROWS_PER_SHEET,
): AsyncGenerator<Buffer> {
  let waiting: RawRow[] = [];

  async function* sheet(): AsyncGenerator<string> {
    yield sheetStart(table.headers.length) + xlsxRow(1, table.headers, STYLE.header);
    for (let written = 0; written < rowsPerSheet;) {
      if (waiting.length === 0) {
        const next = await batches.next();
        if (next.done) break;
        waiting = next.value;
      }
      const rows = waiting.splice(0, rowsPerSheet - written);
      yield rows.map((row) => submissionRow(table, row, ++written + 1)).join('');
    }
    yield SHEET_END;
  }

  const zip = new ZipFile();
  const output = zip.outputStream as PassThrough;
  const fail = (error: Error): void => void output.destroy(error);
  zip.on('error', fail);
  const sheetCount = Math.max(1, Math.ceil(total / rowsPerSheet));
  for (const [path, xml] of Object.entries(workbookParts(sheetCount))) zip.addBuffer(Buffer.from(xml), path);
  for (let number = 1; number <= sheetCount; number++) {
    zip.addReadStreamLazy(`xl/worksheets/sheet${number}.xml`, { compressionLevel: 3 }, (use) =>
      use(null, Readable.from(sheet(), { objectMode: false }).on('error', fail)),
    );
  }
  zip.end();
  yield* output as AsyncIterable<Buffer>;
}

function submissionRow(table: Table, row: RawRow, number: number): string {
  const dates = table.dateColumns(row);
  return xlsxRow(number, table.cells(row), STYLE.text, (column) => {
    if (column === table.timeColumn) return STYLE.time;
    return dates.includes(column) ? STYLE.date : undefined;
  });
}
