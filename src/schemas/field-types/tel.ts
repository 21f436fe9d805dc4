import { asciiFigures } from '../characters.js';
import { ANYTHING, BLANK } from './families/html-pattern.js';
import { spelledText } from './families/spelled-text.js';
import type { FieldTypeSpec } from './spec.js';

const EXTENSION = '(?:[,;]\\s*)?\\(?(?:[xX#]|[eE][xX][tT](?:n|ension)?)[.:=]?\\s*\\d+\\)?';

export const telField: FieldTypeSpec<string> = {
  ...spelledText({
    spelling: {
      pattern: new RegExp(`^(?=(?:\\D*\\d){3})\\(?\\+?[\\d\\s()./\\u2010-\\u2015-]+(?:${EXTENSION})?$`, 'u'),
      longest: 40,
    },
    respell: asciiFigures,
    respelt: `${ANYTHING}\\P{ASCII}${ANYTHING}`,
    shortest: 3,
    needs: ['0123456789'],
    misspelt: 'tel',
    example: '+1 202 555 0100',
    shape: `${BLANK}|${ANYTHING}[\\d\\P{ASCII}]${ANYTHING}`,
    samplesAround: (part) => [part, part.padEnd(11, '5')],
  }),
  control: { widget: 'line', inputType: 'tel', hints: () => ({ autoComplete: 'tel' }) },
};
