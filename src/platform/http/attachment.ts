/** A Content-Disposition with the real name, and an ASCII one for clients that do not read `filename*`. */
export function contentDisposition(name: string): string {
  const plain = name.replace(/[^ -~]|["\\%;/]/gu, '_');
  const encoded = Buffer.from(name)
    .toString('latin1')
    .replace(/[^\w.~-]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`);
  return `attachment; filename="${plain}"; filename*=UTF-8''${encoded}`;
}

/** The headers of a download that a browser saves, and never runs on our origin. */
export function attachmentHeaders(name: string, mediaType: string): Record<string, string> {
  return {
    'Content-Type': mediaType,
    'Content-Disposition': contentDisposition(name),
    'X-Content-Type-Options': 'nosniff',
    'Content-Security-Policy': "default-src 'none'; sandbox",
    'Cache-Control': 'private, no-store',
  };
}
