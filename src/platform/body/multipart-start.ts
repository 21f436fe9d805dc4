import { MAX_BOUNDARY_LENGTH } from './limits.js';

/** Room for a boundary and the first headers of a part. */
const START_BYTES = 1024;
const FIRST_PART = new RegExp(
  `^(?:\\r\\n)?--([ -~]{1,${MAX_BOUNDARY_LENGTH}})\\r\\n(?:[\\w-]+:.*\\r\\n)*?content-disposition:[ \\t]*form-data`,
  'i',
);

const mayOpenPart = (start: Buffer): boolean => start[0] === 0x2d || start[0] === 0x0d;

/** The boundary of a body that starts like FormData. */
export function boundaryAtStart(start: Buffer): string | undefined {
  if (!mayOpenPart(start)) return undefined;
  return FIRST_PART.exec(start.toString('latin1', 0, START_BYTES))?.[1]?.trimEnd();
}

/** Whether more bytes could not change what `boundaryAtStart` finds. */
export function showsFormat(start: Buffer): boolean {
  if (start.length === 0) return false;
  return !mayOpenPart(start) || start.length >= START_BYTES || boundaryAtStart(start) !== undefined;
}
