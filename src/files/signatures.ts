import { fileTypeFromBuffer, type FileTypeResult } from 'file-type';

/** PDF readers look this far for the signature. */
const PDF_LEAD_BYTES = 1024;
const BLANK_LEAD = /^(?:\xef\xbb\xbf)?[\0\t\n\f\r ]*$/;
const TIFF_MARKS = ['II*\0', 'MM\0*'];

/** The format that a file's start shows, with two that file-type misses. */
export async function signatureOf(head: Buffer, extension: string): Promise<FileTypeResult | undefined> {
  const found = await fileTypeFromBuffer(head).catch(() => undefined);
  if (found) return found;
  // Scanners write a TIFF's directory after its pixels, and file-type wants to read it.
  if (head.length > 8 && TIFF_MARKS.includes(head.toString('latin1', 0, 4)))
    return { ext: 'tif', mime: 'image/tiff' };
  return isLatePdf(head, extension) ? { ext: 'pdf', mime: 'application/pdf' } : undefined;
}

function isLatePdf(head: Buffer, extension: string): boolean {
  const start = head.toString('latin1', 0, PDF_LEAD_BYTES + '%PDF-1.4'.length);
  const at = start.search(/%PDF-\d\.\d/);
  // Any text may mention the signature, so after other text the name must agree.
  return at >= 0 && (extension === 'pdf' || BLANK_LEAD.test(start.slice(0, at)));
}
