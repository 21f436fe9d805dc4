import { EMAIL_ADDRESS } from '../platform/input/formats.js';
import { parseAddressRange } from '../platform/network/address.js';
import { normaliseDomain } from './domains.js';
import type { SpamRule } from './form.entity.js';

export function rulePattern(source: string): RegExp {
  return new RegExp(source, 'imu');
}

function validPattern(source: string): string | null {
  try {
    return rulePattern(source) && source;
  } catch {
    return null;
  }
}

interface RuleValue {
  expected: string;
  normalise(value: string): string | null;
}

export const RULE_VALUES: Record<SpamRule['type'], RuleValue> = {
  word: {
    expected: 'a word or phrase',
    normalise: (value) => (/[^\s\p{DI}]/u.test(value) ? value.trim() : null),
  },
  pattern: { expected: 'a valid regular expression', normalise: validPattern },
  address: {
    expected: 'an email address, an IP address or a CIDR range',
    normalise: (value) => (parseAddressRange(value.trim()) ? value.trim() : EMAIL_ADDRESS.normalise(value)),
  },
  domain: {
    expected: 'a domain such as example.com',
    normalise: (value) => normaliseDomain(value.trim().replace(/^(?:@|\*?\.)/, '')),
  },
};
