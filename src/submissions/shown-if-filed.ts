import { Shown } from '../platform/openapi/shown.js';

export function ShownIfFiled(): PropertyDecorator {
  return Shown('file', 'Present when it was only written to a file, for lack of `SMTP_URL`.', {
    choices: ['file'],
    optional: true,
  });
}
