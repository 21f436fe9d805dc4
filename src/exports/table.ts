import type { SubmissionFile } from '../files/file-links.js';
import type { FileRecord } from '../files/stored-file.entity.js';
import {
  type JsonObject,
  type JsonValue,
  orderedObject,
  parseStoredJson,
} from '../platform/json/ordered-json.js';
import { type Cell, defuse } from './cell-text.js';

const OWN_HEADERS = ['id', 'ip', 'user_agent', 'submitted_at', 'status'];
const OVERFLOW_HEADER = 'other_fields';

export const TABLE_COLUMNS = 'payload, files, version, id, ip, user_agent, submitted_at, status';

/** TABLE_COLUMNS as PostgreSQL writes them, which spares a parse and a Date for each row. */
export type RawRow = [string, string | null, string, string, string | null, string | null, string, string];

export interface Layout {
  fields: string[];
  fileFields: string[];
  /** Some names have no column, and share one. */
  overflows: boolean;
  /** The fields of type `date`, by version. */
  dateFields: Map<number, string[]>;
}

/** The columns that CSV and XLSX share, and each submission's cells under them. */
export class Table {
  readonly headers: string[];
  readonly timeColumn: number;
  private readonly fieldColumns: Map<string, number>;
  private readonly fileColumns: Map<string, number>;

  constructor(
    private readonly layout: Layout,
    private readonly sign: (files: FileRecord[]) => SubmissionFile[],
  ) {
    const { fields, fileFields } = layout;
    this.headers = headersOf(layout);
    this.timeColumn = this.headers.indexOf('submitted_at');
    this.fieldColumns = new Map(fields.map((name, index) => [name, index]));
    this.fileColumns = new Map(fileFields.map((name, index) => [name, fields.length + 2 * index]));
  }

  dateColumns([, , version]: RawRow): (number | undefined)[] {
    return (this.layout.dateFields.get(Number(version)) ?? []).map((name) => this.fieldColumns.get(name));
  }

  cells([payloadJson, filesJson, , id, ip, userAgent, time, status]: RawRow): Cell[] {
    const cells = new Array<Cell>(this.headers.length);
    const others: [string, JsonValue][] = [];
    const payload = parseStoredJson(payloadJson) as JsonObject;
    for (const name in payload) {
      const column = this.fieldColumns.get(name);
      if (column === undefined) others.push([name, payload[name]!]);
      else cells[column] = payload[name];
    }
    if (filesJson !== null) {
      for (const file of this.sign(JSON.parse(filesJson) as FileRecord[])) {
        const column = this.fileColumns.get(file.field);
        if (column === undefined) {
          others.push([file.id, { ...file }]);
          continue;
        }
        ((cells[column] ??= []) as string[]).push(file.original_name);
        ((cells[column + 1] ??= []) as string[]).push(file.signed_url);
      }
    }
    const first = cells.length - OWN_HEADERS.length;
    if (others.length > 0) {
      if (!this.layout.overflows) throw new Error(`The stored shape of ${id} does not match its names.`);
      cells[first - 1] = orderedObject(others);
    }
    cells[first] = id;
    cells[first + 1] = ip;
    cells[first + 2] = userAgent;
    cells[first + 3] = isoTime(time);
    cells[first + 4] = status;
    return cells;
  }
}

/** From `2026-05-19 15:00:00.12+00`. */
function isoTime(text: string): string {
  return `${text.slice(0, 10)}T${text.slice(11, 19)}.${text.slice(20, -3).padEnd(3, '0')}Z`;
}

function headersOf({ fields, fileFields, overflows }: Layout): string[] {
  const own = overflows ? [OVERFLOW_HEADER, ...OWN_HEADERS] : OWN_HEADERS;
  const taken = new Set(own);
  // Compared as CSV writes them, where `=a` and `'=a` look the same.
  const claim = (headers: string[]): boolean => {
    if (headers.some((header) => taken.has(defuse(header)))) return false;
    for (const header of headers) taken.add(defuse(header));
    return true;
  };
  const files = fileFields.map((name) => [name, `${name}_url`]);
  const plain = fields.map((name) => [name]);
  // Every name that is free is claimed first, so that a renamed column never takes another's.
  for (const headers of [...files, ...plain].filter((wanted) => !claim(wanted))) {
    do headers.forEach((header, index) => (headers[index] = `field.${header}`));
    while (!claim(headers));
  }
  return [...plain.flat(), ...files.flat(), ...own];
}
