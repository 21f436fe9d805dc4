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

const uint32 = (value) =>
  bytes(String.fromCharCode(value >>> 24, (value >> 16) & 255, (value >> 8) & 255, value & 255));
const box = (type, ...content) => {
  const body = Buffer.concat(content);
  return Buffer.concat([uint32(body.length + 8), bytes(type), body]);
};

/** With a track for each handler, `soun` or `vide`. Recorders on phones list the tracks last. */
export function mp4With(handlers, { brand = 'mp42', tracksLast = false } = {}) {
  const tracks = handlers.map((handler) =>
    box('trak', box('mdia', box('hdlr', Buffer.alloc(8), bytes(handler)))),
  );
  const parts = [box('moov', ...tracks), box('mdat', Buffer.alloc(40_000, 1))];
  return Buffer.concat([
    box('ftyp', bytes(`${brand}\0\0\0\0isom`)),
    ...(tracksLast ? parts.reverse() : parts),
  ]);
}

export function webmWith(...codecs) {
  const element = (id, content) => id + String.fromCharCode(0x80 + content.length) + content;
  const tracks = codecs.map((codec) => element('\xae', element('\x86', codec))).join('');
  const header = element('\x1a\x45\xdf\xa3', element('\x42\x82', 'webm'));
  return padded(`${header}\x18\x53\x80\x67\xff${element('\x16\x54\xae\x6b', tracks)}\x1f\x43\xb6\x75\xff`);
}

export const oggWith = (...packets) =>
  padded(
    packets
      .map((packet) => `OggS\0\x02${'\0'.repeat(20)}\x01${String.fromCharCode(packet.length)}${packet}`)
      .join(''),
  );

/** Its directory, which is empty, follows 40,000 bytes of pixels. */
export const tiffStartingWith = (mark) =>
  Buffer.concat([
    bytes(mark),
    mark.startsWith('II') ? uint32(40_008).reverse() : uint32(40_008),
    Buffer.alloc(40_006),
  ]);

export const MP3 = padded('\xff\xfb\x90\0');
export const WAV = padded('RIFF\0\0\0\0WAVEfmt ');
