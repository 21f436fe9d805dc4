import { invalidMultipart } from './body-errors.js';
import { MAX_BOUNDARY_LENGTH } from './limits.js';

/** Room for a boundary and the first headers of a part. */
const START_BYTES = 1024;
/** A byte-order mark or blank space may come first, in a body that was kept in a file or a template. */
const FIRST_PART = new RegExp(
  `^((?:\\xef\\xbb\\xbf)?[ \\t\\r\\n]*)--([ -~]{1,${MAX_BOUNDARY_LENGTH}})(\\r?)\\n` +
    '(?:[\\w-]+:.*\\r?\\n)*?content-disposition:[ \\t]*form-data',
  'i',
);
const FIRST_BYTES = new Set(Buffer.from('-\xef \t\r\n', 'latin1'));

export interface FirstPart {
  boundary: string;
  /** Where its boundary line starts. */
  offset: number;
}

/** For a body that starts like FormData. */
export function firstPartIn(start: Buffer): FirstPart | undefined {
  if (!FIRST_BYTES.has(start[0] ?? 0)) return undefined;
  const [, lead = '', boundary, carriageReturn] =
    FIRST_PART.exec(start.toString('latin1', 0, START_BYTES)) ?? [];
  if (boundary === undefined) return undefined;
  if (!carriageReturn) throw invalidMultipart('its lines end in LF, and must end in CRLF');
  return { boundary: boundary.trimEnd(), offset: lead.length };
}

/** Whether more bytes could not change what `firstPartIn` finds. */
export function showsFormat(start: Buffer): boolean {
  if (start.length === 0) return false;
  return !FIRST_BYTES.has(start[0]!) || start.length >= START_BYTES || firstPartIn(start) !== undefined;
}
