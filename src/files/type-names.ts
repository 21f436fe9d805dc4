import { lookup } from 'mime-types';

/** A format's usual type, then the other names that people and systems give it. None of these formats runs script. */
const SAME_FORMAT = [
  'image/jpeg image/jpg image/pjpeg image/jfif .jfif .jif .jfi .pjpeg .pjp',
  'image/png image/x-png',
  'image/tiff image/tif image/x-tiff',
  'image/bmp image/x-bmp image/x-ms-bmp',
  'image/heif image/heic',
  'image/vnd.microsoft.icon image/x-icon image/ico',
  'audio/mpeg audio/mp3 audio/x-mp3 audio/mpeg3 audio/x-mpeg audio/x-mpeg-3',
  'audio/mp4 audio/m4a audio/x-m4a',
  'audio/wav audio/wave audio/x-wav audio/vnd.wave',
  'audio/ogg audio/opus audio/vorbis audio/x-ogg',
  'audio/flac audio/x-flac',
  'audio/aac audio/x-aac',
  'audio/aiff audio/x-aiff',
  'audio/midi audio/mid audio/x-midi',
  'video/quicktime video/mov',
  'video/vnd.avi video/avi video/msvideo video/x-msvideo',
  'video/matroska video/x-matroska video/mkv',
  'audio/matroska audio/x-matroska',
  'application/pdf application/x-pdf',
  'application/zip application/x-zip application/x-zip-compressed',
  'application/gzip application/x-gzip',
  'application/vnd.rar application/x-rar application/x-rar-compressed',
  'application/rtf text/rtf',
  'application/xml text/xml',
  'text/csv application/csv text/x-csv text/comma-separated-values',
];

const USUAL = new Map(
  SAME_FORMAT.map((line) => line.split(' ')).flatMap((names) => names.map((name) => [name, names[0]!])),
);

/** One name for all the names of a format. */
export function usualType(type: string): string {
  return USUAL.get(type) ?? type;
}

export function typeOfExtension(extension: string): string | undefined {
  return USUAL.get(`.${extension}`) ?? (lookup(extension) || undefined);
}
