import fc from 'fast-check';
import { HEAD_BYTES, identify, isAccepted } from '../../src/files/file-kind.js';
import { Settings } from '../../src/platform/config/settings.js';
import { contentDisposition } from '../../src/platform/http/attachment.js';
import { JPEG, OLD_OFFICE, PDF, PROGRAM, zipStartingWith } from '../support/sample-files.js';

const DOCX = 'application/vnd.openxmlformats-officedocument.wordprocessingml.document';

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
