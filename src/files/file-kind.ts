import { type FileTypeResult, supportedExtensions } from 'file-type';
import { signatureOf } from './signatures.js';
import { soundOnlyKind } from './sound-only.js';
import { typeOfExtension, usualType } from './type-names.js';

/** How much of a file's start is read to tell its kind. */
export const HEAD_BYTES = 16 << 10;

export interface FileKind {
  /** The most exact one first. */
  types: [string, ...string[]];
  extensions: string[];
}

const UNKNOWN = 'application/octet-stream';
/** Formats whose signature, and sometimes all the rest, is text. */
const TEXT_SIGNATURES = new Set(['pdf', 'rtf', 'ps', 'eps', 'ics', 'vcf', 'vtt', 'stl', 'pgp', 'reg']);
const TEXT_TYPE = /^text\/|^message\/rfc822$|[/+](json|xml|yaml|toml|sql)$/;
/** Office files are archives, whose start often does not say which program wrote them. */
const OLD_OFFICE = new Set(['doc', 'dot', 'xls', 'xlt', 'ppt', 'pps', 'pot', 'msg', 'vsd', 'pub']);
const NEW_OFFICE = /^(do[ct]|xl[st]|pp[ts]|pot)[xm]$/;
const OFFICE_ENTRY = /\[Content_Types\]\.xml|(_rels|docProps|customXml|word|xl|ppt)\//;
/** Formats that also go by the name of a more general relative. */
const ALSO: Record<string, string> = { apng: 'png', opus: 'ogg', oga: 'ogg', ogv: 'ogg', m4v: 'mp4' };

/** The content decides. The name only chooses among formats that the content cannot tell apart. */
export async function identify(head: Buffer, name: string): Promise<FileKind> {
  const extension = /\.([^.]+)$/.exec(name)?.[1]?.toLowerCase() ?? '';
  const named = typeOfExtension(extension);
  const signature = await signatureOf(head, extension);
  // Short signatures also begin ordinary text: a table may start with "BMI" or "MZ".
  if (isText(head) && !TEXT_SIGNATURES.has(signature?.ext ?? '')) return textKind(head, extension, named);
  if (named && isOffice(head, signature, extension)) return { types: [named], extensions: [extension] };
  if (signature) return signedKind(head, signature, extension, named);
  const isCheckable =
    hasSignature(extension, named) || TEXT_TYPE.test(named ?? '') || /^image\//.test(named ?? '');
  return isCheckable
    ? { types: [UNKNOWN], extensions: [] }
    : { types: [named ?? UNKNOWN], extensions: [extension] };
}

/** `accept` holds media types, wildcards such as `image/*`, and extensions with their dot. */
export function isAccepted({ types, extensions }: FileKind, accept: readonly string[]): boolean {
  const isOfType = (type: string): boolean => types.some((own) => usualType(own) === usualType(type));
  return accept.some((entry) => {
    if (entry === '*/*') return true;
    if (entry.endsWith('/*')) return types.some((type) => type.startsWith(entry.slice(0, -1)));
    if (!entry.startsWith('.')) return isOfType(entry);
    const last = entry.slice(entry.lastIndexOf('.') + 1);
    const type = typeOfExtension(last) ?? UNKNOWN;
    return extensions.includes(last) || (type !== UNKNOWN && !TEXT_TYPE.test(types[0]) && isOfType(type));
  });
}

function isText(head: Buffer): boolean {
  const mark = head.subarray(0, 2).toString('hex');
  if (mark === 'fffe' || mark === 'feff') return true;
  // Tabs, line and page breaks, the DOS end mark and escapes are the control characters that text has.
  return head.every(
    (byte) => byte >= 0x20 || (byte >= 0x09 && byte <= 0x0d) || byte === 0x1a || byte === 0x1b,
  );
}

function textKind(head: Buffer, extension: string, named: string | undefined): FileKind {
  const fitsName = extension === 'svg' ? head.includes('<svg') : TEXT_TYPE.test(named ?? '');
  if (named && fitsName) return { types: [named, 'text/plain'], extensions: [extension] };
  const isMisnamed = hasSignature(extension, named) || /^image\//.test(named ?? '');
  return { types: ['text/plain'], extensions: isMisnamed ? [] : [extension || 'txt'] };
}

function isOffice(head: Buffer, signature: FileTypeResult | undefined, extension: string): boolean {
  // A newer Office file with a password is wrapped in the old container.
  if (signature?.ext === 'cfb') return OLD_OFFICE.has(extension) || NEW_OFFICE.test(extension);
  // Word saves rich text under its own extension too.
  if (signature?.ext === 'rtf') return extension === 'doc';
  const start = head.toString('latin1');
  const isPlainZip = start.startsWith('PK\x03\x04') && (signature?.ext ?? 'zip') === 'zip';
  return isPlainZip && NEW_OFFICE.test(extension) && OFFICE_ENTRY.test(start);
}

function signedKind(
  head: Buffer,
  { ext, mime }: FileTypeResult,
  extension: string,
  named: string | undefined,
): FileKind {
  const extensions = [ext, ALSO[ext] ?? ext];
  const aliases = extensions.map((known) => typeOfExtension(known) ?? mime);
  // Many formats without a signature of their own are ZIP archives.
  if (ext === 'zip' && !hasSignature(extension, named) && !/^(text|image)\//.test(named ?? ''))
    extensions.push(extension);
  const types: FileKind['types'] = [mime.split(';')[0]!.toLowerCase(), ...aliases];
  const sound = soundOnlyKind(ext, head, named?.startsWith('audio/') ?? false);
  return sound
    ? { types: [sound.type, ...types], extensions: [sound.extension, ...extensions] }
    : { types, extensions };
}

function hasSignature(extension: string, named: string | undefined): boolean {
  return (
    supportedExtensions.has(extension) || OLD_OFFICE.has(extension) || /^(audio|video)\//.test(named ?? '')
  );
}
