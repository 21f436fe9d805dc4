const bytes = (text) => Buffer.from(text, 'latin1');
const padded = (text) => Buffer.concat([bytes(text), Buffer.alloc(600)]);

/** The start of a ZIP archive whose first entry is longer than what is read to tell a file's kind. */
export function zipStartingWith(entry) {
  const header = Buffer.alloc(30);
  header.write('PK\x03\x04\x14', 'latin1');
  header.writeUInt32LE(40_000, 18);
  header.writeUInt32LE(40_000, 22);
  header.writeUInt16LE(entry.length, 26);
  return Buffer.concat([header, bytes(entry), Buffer.alloc(40_000, 1)]);
}

export const PDF = bytes('%PDF-1.4\n1 0 obj\n<<>>\nendobj\n%%EOF\n');
export const JPEG = padded('\xff\xd8\xff\xe0\0\x10JFIF');
export const PROGRAM = padded('MZ\x90\0');
export const OLD_OFFICE = padded('\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1');
