/** A whole body after decompression; in multipart, the names and values of the text fields. */
export const MAX_TEXT_BYTES = 1_048_576;
/** Each repeat of a name counts. In JSON, the keys of the top object. */
export const MAX_FIELDS = 1_000;
/** The top object is level 1. */
export const MAX_JSON_DEPTH = 10;
export const MAX_FILES = 20;

/** Everything in a multipart body that is not content: part headers, preamble and epilogue. */
export const MAX_FRAMING_BYTES = 2 * MAX_TEXT_BYTES;
/** RFC 2046 allows 70; some clients go a little further. */
export const MAX_BOUNDARY_LENGTH = 200;
export const MAX_HEADER_PARAMETERS = 32;

export const STALL_TIMEOUT_MS = 30_000;
/** How long a body that only multipart could save from refusal has to show its first part. */
export const FIRST_PART_MS = 2_000;
/** A sender may fall behind this rate by STALL_TIMEOUT_MS at most. */
export const MIN_BYTES_PER_SECOND = 500;
