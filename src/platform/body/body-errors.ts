import { ApiError } from '../errors/api-error.js';
import { MAX_FIELDS, MAX_FILES, MAX_JSON_DEPTH, MAX_TEXT_BYTES } from './limits.js';

const count = (value: number): string => value.toLocaleString('en-US');

/** A sender's own text, short enough for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}

export function invalidBody(message: string, tip: string): ApiError {
  return new ApiError({ status: 400, code: 'invalid_body', message, tip });
}

export function invalidMultipart(cause: string): ApiError {
  return invalidBody(
    `The multipart body cannot be read: ${cause}.`,
    'Let the browser or HTTP library build the body and its Content-Type header; do not set that header by hand.',
  );
}

export function connectionClosed(): ApiError {
  return invalidBody('The connection closed before the whole body was read.', 'Send the request again.');
}

export function unsupportedMedia(message: string, tip: string): ApiError {
  return new ApiError({ status: 415, code: 'unsupported_media_type', message, tip });
}

export function unsupportedType(mediaType: string, tip: string): ApiError {
  return unsupportedMedia(`The Content-Type ${quoted(mediaType)} is not supported here.`, tip);
}

export function bodyTooLarge(
  message: string = `The body has more than 1 MB (${count(MAX_TEXT_BYTES)} bytes) of text.`,
): ApiError {
  return new ApiError({
    status: 413,
    code: 'body_too_large',
    message,
    tip: 'Send less text. Files belong in an uncompressed multipart/form-data body, not in a text field.',
  });
}

export function tooManyFields(): ApiError {
  return new ApiError({
    status: 413,
    code: 'too_many_fields',
    message: `The body has more than ${count(MAX_FIELDS)} fields.`,
    tip: 'Send fewer fields. Each repeat of a name counts as one.',
  });
}

export function tooManyFiles(): ApiError {
  return new ApiError({
    status: 413,
    code: 'too_many_files',
    message: `The body has more than ${MAX_FILES} files.`,
    tip: 'Attach fewer files, or put them in one archive.',
  });
}

export function bodyTooDeep(): ApiError {
  return new ApiError({
    status: 400,
    code: 'body_too_deep',
    message: `The JSON body is nested more than ${MAX_JSON_DEPTH} levels deep.`,
    tip: 'Flatten the data, or send the deep part as a string.',
  });
}

export function uploadsNotSupported(field: string): ApiError {
  return new ApiError({
    status: 415,
    code: 'uploads_not_supported',
    message: `The field ${quoted(field)} holds a file, and files are not accepted here.`,
    tip: 'Send the request again without the file.',
  });
}

export function requestTimeout(): ApiError {
  return new ApiError({
    status: 408,
    code: 'request_timeout',
    message: 'The body stopped arriving, or arrived too slowly.',
    tip: 'Check the connection and that Content-Length matches the body, then send the request again.',
    headers: { Connection: 'close' },
  });
}
