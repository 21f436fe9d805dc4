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

test.each([
  [ADA, `-${ADA}`, `mary-${ADA}`],
  [ADA, `Contact --${ADA}`, `mary--${ADA}`],
  [ADA, `Thanks—${ADA}`, `mary‑${ADA}`],
  [ADA, `+${ADA}`, `o’${ADA}`],
  [ADA, `_${ADA}_`, `_${ADA}`],
  [ADA, `${ADA}-thanks`, `${ADA}-mail.test`],
  [ADA, 'to%3A%20ada%40example%2Ecom', 'mary%2Dada%40example.com'],
  [ADA, '100%ada%2540example.com', `${ADA}%2Eau`],
  [ADA, '%FC%20ada%40example.com', `%C3%A9${ADA}`],
  [ADA, '\u202Aa\u00ADda@\u200Bexample.com\u202C', `n\u200B${ADA}`],
  [ADA, 'ａｄａ＠ｅｘａｍｐｌｅ．ｃｏｍ', `ｎ${ADA}`],
  ['ada@bücher.example', 'ada@XN--BCHER-KVA.example', 'ada@bucher.example'],
  ['ada@xn--bcher-kva.example', 'ADA@BU\u0308CHER.example', 'ada@bücher.example.org'],
  ['ada@пример.рф', 'ada@xn--e1afmkfd.РФ', 'ada@пример.рус'],
])('%s is in %s, and not in %s', (address, same, other) => {
  expect([same, other].map(addressMatcher(address))).toEqual([true, false]);
});

test('an encoded address is found, and no encoded longer one', () => {
  const property = fc.property(fc.emailAddress(), fc.constantFrom(...'-+._'), (address, joiner) => {
    const holds = addressMatcher(address);
    return holds(encodeURIComponent(`<${address}>`)) && !holds(encodeURIComponent(`mary${joiner}${address}`));
  });
  fc.assert(property, { seed: 2 });
});
