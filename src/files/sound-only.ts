interface Container {
  /** Its type and extension when it holds sound alone. */
  type: string;
  extension: string;
  /** The part of a file's start that lists the tracks, and whether that is the whole list. */
  tracks(start: string): { list: string; isWhole: boolean };
  sound: RegExp;
  picture: RegExp;
}

const MATROSKA_CLUSTER = '\x1f\x43\xb6\x75';

const MATROSKA: Omit<Container, 'type' | 'extension'> = {
  tracks: (start) => {
    const end = start.indexOf(MATROSKA_CLUSTER);
    return { list: end < 0 ? start : start.slice(0, end), isWhole: end >= 0 };
  },
  sound: /\x86.{1,8}A_[A-Z\d]{3}/s,
  picture: /\x86.{1,8}V_[A-Z\d]{2}/s,
};

const MP4: Container = {
  type: 'audio/mp4',
  extension: 'm4a',
  tracks: movieBox,
  sound: /hdlr.{8}soun/s,
  picture: /hdlr.{8}vide/s,
};

const OGG: Container = {
  type: 'audio/ogg',
  extension: 'ogg',
  // Every track's first page comes before any content.
  tracks: (start) => ({ list: start, isWhole: true }),
  sound: /OpusHead|vorbis|FLAC|Speex {3}/,
  picture: /\x80theora|OVP80|video\0/,
};

/** By the extension that file-type gives. */
const CONTAINERS = new Map<string, Container>([
  ['webm', { ...MATROSKA, type: 'audio/webm', extension: 'weba' }],
  ['mkv', { ...MATROSKA, type: 'audio/matroska', extension: 'mka' }],
  ['mp4', MP4],
  ['3gp', MP4],
  ['ogx', OGG],
]);

/**
 * Sound and film share their containers, and a signature names only the container. The list of tracks tells them
 * apart, or the file's name where that list lies beyond `head`.
 */
export function soundOnlyKind(
  container: string,
  head: Buffer,
  isNamedAsSound: boolean,
): { type: string; extension: string } | undefined {
  const format = CONTAINERS.get(container);
  if (!format) return undefined;
  const { list, isWhole } = format.tracks(head.toString('latin1'));
  if (format.picture.test(list)) return undefined;
  return (isWhole ? format.sound.test(list) : isNamedAsSound) ? format : undefined;
}

function movieBox(start: string): { list: string; isWhole: boolean } {
  for (let at = 0, size = 8; size >= 8 && at + 8 <= start.length; at += size) {
    size = Buffer.from(start.slice(at, at + 4), 'latin1').readUInt32BE();
    if (start.startsWith('moov', at + 4))
      return { list: start.slice(at, at + size), isWhole: size >= 8 && at + size <= start.length };
  }
  return { list: '', isWhole: false };
}
