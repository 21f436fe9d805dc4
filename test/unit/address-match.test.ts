import fc from 'fast-check';
import { addressMatcher } from '../../src/retention/address-match.js';

const ADA = 'ada@example.com';

test('an address matches whole, whatever stands around it', () => {
  const matches = addressMatcher(ADA);
  const same = [
    `Write to ${ADA}.`,
    'ADA@Example.COM',
    `Ada <${ADA}>`,
    `'${ADA}'`,
    `so...${ADA}`,
    `请联系${ADA}谢谢`,
    `n${ADA}, ${ADA}`,
  ];
  const others = [
    `n${ADA}`,
    `x.${ADA}`,
    `x+${ADA}`,
    `o'${ADA}`,
    `é${ADA}`,
    `${ADA}.other.test`,
    `${ADA}-x.test`,
    'ada@exampleXcom',
  ];
  expect([same.filter((text) => !matches(text)), others.filter(matches)]).toEqual([[], []]);
  fc.assert(
    fc.property(fc.emailAddress(), fc.string(), (address, noise) => {
      const holds = addressMatcher(address);
      return (
        holds(`${noise} ${address.toUpperCase()} ${noise}`) && !holds(`x${address}`) && !holds(`${address}x`)
      );
    }),
    { seed: 1 },
  );
});
