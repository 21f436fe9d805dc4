interface SampleKind {
  type: string;
  extension: string;
  /** Other ways in which `accept` may name it. */
  aliases?: string[];
  content: (type: string) => BlobPart | Promise<BlobPart>;
}

const WORDS = 'Sample file';
const RICH_TEXT = `{\\rtf1\\ansi ${WORDS}}`;

const bytes = (text: string): BlobPart => Uint8Array.from(text, (character) => character.charCodeAt(0));

function picture(type: string): Promise<Blob> {
  const canvas = new OffscreenCanvas(160, 48);
  const pen = canvas.getContext('2d')!;
  pen.fillStyle = 'white';
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.fillStyle = 'black';
  pen.font = '20px sans-serif';
  pen.fillText(WORDS, 16, 30);
  return canvas.convertToBlob({ type });
}

/** One blank page. */
function pdf(): string {
  const objects = [
    '/Type/Catalog/Pages 2 0 R',
    '/Type/Pages/Kids[3 0 R]/Count 1',
    '/Type/Page/Parent 2 0 R/MediaBox[0 0 200 100]/Resources<<>>',
  ];
  let body = '%PDF-1.4\n';
  let table = 'xref\n0 4\n0000000000 65535 f \n';
  for (const [index, object] of objects.entries()) {
    table += `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += `${index + 1} 0 obj\n<<${object}>>\nendobj\n`;
  }
  return `${body}${table}trailer\n<</Size 4/Root 1 0 R>>\nstartxref\n${body.length}\n%%EOF\n`;
}

const ONE_PIXEL_GIF = 'GIF89a\x01\0\x01\0\x80\0\0\xff\xff\xff\0\0\0,\0\0\0\0\x01\0\x01\0\0\x02\x02D\x01\0;';
const EMPTY_ZIP = 'PK\x05\x06'.padEnd(22, '\0');
const SILENT_WAV =
  'RIFF\x26\0\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x40\x1f\0\0\x01\0\x08\0data\x02\0\0\0\x80\x80';

// The server judges a file by its content, so each is a real file of its kind.
const KINDS: SampleKind[] = [
  { type: 'text/plain', extension: 'txt', content: () => WORDS },
  { type: 'application/pdf', extension: 'pdf', content: pdf },
  { type: 'image/png', extension: 'png', content: picture },
  { type: 'image/jpeg', extension: 'jpg', aliases: ['.jpeg', 'image/jpg'], content: picture },
  { type: 'image/gif', extension: 'gif', content: () => bytes(ONE_PIXEL_GIF) },
  { type: 'image/svg+xml', extension: 'svg', content: () => '<svg xmlns="http://www.w3.org/2000/svg"/>' },
  { type: 'text/csv', extension: 'csv', content: () => `name\r\n${WORDS}\r\n` },
  { type: 'text/markdown', extension: 'md', content: () => WORDS },
  { type: 'application/json', extension: 'json', content: () => JSON.stringify({ name: WORDS }) },
  { type: 'application/xml', extension: 'xml', content: () => `<name>${WORDS}</name>` },
  { type: 'application/rtf', extension: 'rtf', content: () => RICH_TEXT },
  { type: 'application/msword', extension: 'doc', content: () => RICH_TEXT },
  { type: 'application/zip', extension: 'zip', content: () => bytes(EMPTY_ZIP) },
  { type: 'audio/wav', extension: 'wav', content: () => bytes(SILENT_WAV) },
  // Last, because not every browser can write it.
  { type: 'image/webp', extension: 'webp', content: picture },
];

/** A small file that a field with this `accept` takes, if one can be made. */
export async function sampleFile(accept: string[] = ['*/*']): Promise<File | undefined> {
  for (const { type, extension, aliases = [], content } of KINDS) {
    const spellings = ['*/*', type.replace(/\/.*/, '/*'), type, `.${extension}`, ...aliases];
    if (accept.some((entry) => spellings.includes(entry)))
      return new File([await content(type)], `sample.${extension}`, { type });
  }
  return undefined;
}
