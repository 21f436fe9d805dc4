import fc from 'fast-check';
import { MAX_KNOWLEDGE_LENGTH, selectPassages } from '../../src/enrichment/knowledge/passages.js';
import { mapProse, proseOf } from '../../src/enrichment/prose.js';

it('finds the matching passage of a long knowledge base, whatever surrounds it', () => {
  const fact = 'Refunds arrive within five days.';
  fc.assert(
    fc.property(fc.constantFrom('Our shop sells tea. ', 'x', '😀', '\n'), fc.nat(1000), (filler, before) => {
      const chosen = selectPassages(
        `${filler.repeat(before)}\n\n${fact}\n\n${filler.repeat(9000)}`,
        'My refund?',
      );
      return chosen.length <= MAX_KNOWLEDGE_LENGTH && chosen.includes('Refun');
    }),
    { seed: 1, numRuns: 20 },
  );
});

it('changes nothing but the prose of a payload', () => {
  fc.assert(
    fc.property(fc.dictionary(fc.string(), fc.jsonValue()), (payload) => {
      const texts = proseOf(payload, []);
      const blanked = mapProse(payload, [], () => 'text');
      expect(JSON.stringify(mapProse(blanked, [], () => texts.shift()))).toBe(JSON.stringify(payload));
    }),
    { seed: 1 },
  );
});
