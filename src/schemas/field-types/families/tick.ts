import { readBoolean } from '../../spellings.js';
import type { FieldTypeSpec } from '../spec.js';
import { isScalar, plainText } from './common.js';

/** One box. Browsers send nothing for an unticked one, so nothing is false. */
export const TICK: Omit<FieldTypeSpec<boolean>, 'check' | 'jsonRules'> = {
  keys: [],
  // A hidden 0 before a ticked 1 is how frameworks make an unticked box send something.
  read(given) {
    const ticks = given.map((item) => (isScalar(item) ? readBoolean(String(item).trim()) : undefined));
    return ticks.includes(undefined) ? { problem: 'boolean' } : { value: ticks.includes(true) };
  },
  jsonType: 'boolean',
  sample: () => true,
  control: { widget: 'tick' },
  native: () => ({}),
  text: plainText,
  writtenText: () => [],
};
