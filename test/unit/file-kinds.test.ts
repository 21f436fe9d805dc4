import fc from 'fast-check';
import { HEAD_BYTES, identify, isAccepted } from '../../src/files/file-kind.js';
import { Settings } from '../../src/platform/config/settings.js';
import { contentDisposition } from '../../src/platform/http/attachment.js';
import {
  JPEG,
  MP3,
  mp4With,
  oggWith,
  OLD_OFFICE,
  PDF,
  PROGRAM,
  tiffStartingWith,
  WAV,
  webmWith,
  zipStartingWith,
} from '../support/sample-files.js';

const DOCX = 'application/vnd.openxmlformats-officedocument.wordprocessingml.document';
const after = (lead, content) => Buffer.concat([Buffer.from(lead), content]);
const SVG = '<svg xmlns="http://www.w3.org/2000/svg"><script>alert(1)</script></svg>';

// prettier-ignore
test.each([
  ['cv.pdf', '.pdf', true, PDF],
  ['blob', 'application/pdf', true, PDF],
  ['photo.JPG', '.jpeg', true, JPEG],
  ['photo.jpg', 'image/*', true, JPEG],
  ['logo.svg', 'image/*', true, '<?xml version="1.0"?><svg/>'],
  ['notes.txt', 'text/plain', true, 'Grüße'],
  ['empty.txt', '.txt', true, ''],
  ['health.csv', 'text/csv', true, 'BMI,age\r\n22,40\r\n'],
  ['wide.csv', '.csv', true, Buffer.from('\uFEFFa,b', 'utf16le')],
  ['cv.docx', DOCX, true, zipStartingWith('word/document.xml')],
  ['sums.xlsx', '.xlsx', true, zipStartingWith('xl/workbook.xml')],
  ['talk.pptx', '.pptx', true, zipStartingWith('docProps/thumbnail.jpeg')],
  ['cv.doc', 'application/msword', true, OLD_OFFICE],
  ['sums.xls', '.xls', true, OLD_OFFICE],
  ['model.custom', '.custom', true, '\0\x07\x07\x07\x07'],
  ['blob', 'audio/*', true, webmWith('A_OPUS')],
  ['voice.webm', 'audio/webm', true, webmWith('A_OPUS')],
  ['voice.webm', 'video/webm', true, webmWith('A_OPUS')],
  ['blob', 'audio/*', true, oggWith('OpusHead')],
  ['voice.oga', 'audio/*', true, oggWith('fishead\0', '\x01vorbis')],
  ['blob', 'audio/*', true, mp4With(['soun'], { brand: 'iso5' })],
  ['memo.m4a', '.m4a', true, mp4With(['soun'])],
  ['memo.m4a', 'audio/x-m4a', true, mp4With(['soun'], { tracksLast: true })],
  ['memo.m4a', 'audio/*', true, mp4With(['soun'], { brand: '3gp4', tracksLast: true })],
  ['memo.m4a', 'audio/m4a', true, mp4With(['soun'], { brand: 'M4A ' })],
  ['scan.tif', 'image/*', true, tiffStartingWith('II*\0')],
  ['scan.tiff', '.tiff', true, tiffStartingWith('MM\0*')],
  ['blob', 'application/pdf', true, after('\r\n', PDF)],
  ['blob', '.pdf', true, after('\uFEFF', PDF)],
  ['cv.pdf', '.pdf', true, after('Notice: undefined index\n'.padEnd(1024), PDF)],
  ['notes.txt', 'text/plain', true, after('A PDF starts so: ', PDF)],
  ['song.mp3', 'audio/mp3', true, MP3],
  ['song.wav', 'audio/x-wav', true, WAV],
  ['photo.jpg', 'image/jpg', true, JPEG],
  ['photo.jfif', '.jfif', true, JPEG],
  ['photo.jfif', '.jpg', true, JPEG],
  ['all.zip', 'application/x-zip-compressed', true, zipStartingWith('a.txt')],
  ['film.weba', 'audio/*', false, webmWith('A_OPUS', 'V_VP8')],
  ['film.m4a', 'audio/*', false, mp4With(['soun', 'vide'])],
  ['film.mp4', 'audio/*', false, mp4With(['vide'], { tracksLast: true })],
  ['film.ogg', 'audio/*', false, oggWith('fishead\0', '\x80theora', '\x01vorbis')],
  ['song.mp3', 'audio/mp3', false, WAV],
  ['cv.pdf', '.pdf', false, after(' '.repeat(1025), PDF)],
  ['program.pdf', '.pdf', false, after(PROGRAM, PDF)],
  ['program.pdf', '.pdf', false, PROGRAM],
  ['program.pdf', 'application/pdf', false, PROGRAM],
  ['program.csv', '.csv', false, PROGRAM],
  ['program.docx', '.docx', false, PROGRAM],
  ['script.pdf', '.pdf', false, '#!/bin/sh\n'],
  ['page.png', 'image/*', false, '<html></html>'],
  ['noise.jpeg', '.jpeg', false, '\0\x07\x07\x07\x07'],
  ['noise.txt', 'text/*', false, '\0\x07\x07\x07\x07'],
  ['archive.docx', '.docx', false, zipStartingWith('setup.exe')],
  ['cv.pdf', 'image/*', false, PDF],
])('%s under %s is accepted: %s', async (name, entry, expected, content) => {
  expect(isAccepted(await identify(Buffer.from(content).subarray(0, HEAD_BYTES), name), [entry])).toBe(expected);
});

test('no name or alias lets a page or a drawing with script pass for a picture', async () => {
  const extensions = ['.jfif', '.jif', '.pjpeg', '.pjp', '.jpg', '.tif', '.tiff'];
  for (const content of [SVG, `<html>${SVG}`, `II*${SVG}`, `\n%PDF-1.4${SVG}`]) {
    for (const extension of extensions) {
      const kind = await identify(Buffer.from(content), `a${extension}`);
      expect([extension, isAccepted(kind, ['image/*', 'image/jpg', 'image/pjpeg', ...extensions])]).toEqual([
        extension,
        false,
      ]);
    }
  }
});

test('any content and name give a type that fits in a header', () =>
  fc.assert(
    fc.asyncProperty(fc.uint8Array(), fc.string(), async (content, name) => {
      expect((await identify(Buffer.from(content), name)).types[0]).toMatch(/^[\w.+-]+\/[\w.+-]+$/);
    }),
    { seed: 1 },
  ));

test('any name survives a download header', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (name) => {
      const [, encoded] = /^attachment; filename="[ !#-[\]-~]*"; filename\*=UTF-8''([\w.~%-]*)$/.exec(
        contentDisposition(name),
      );
      expect(decodeURIComponent(encoded)).toBe(name);
    }),
    { seed: 1 },
  );
});

test('incomplete S3 settings are named', () => {
  expect(() => new Settings({ S3_BUCKET: 'files' })).toThrow(/S3_ACCESS_KEY_ID.*S3_SECRET_ACCESS_KEY/s);
});
