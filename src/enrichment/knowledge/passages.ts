export const MAX_KNOWLEDGE_LENGTH = 8000;
const PASSAGE_LENGTH = 1000;
const STEM_LENGTH = 5;

/** The starts of words, so that "refunds" finds "refunded"; single characters in scripts without spaces. */
function termsOf(text: string): Set<string> {
  const words = text
    .toLowerCase()
    .match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|[\p{L}\p{M}\p{N}]+/gu);
  return new Set(words?.map((word) => word.slice(0, STEM_LENGTH)));
}

/** Cuts after a paragraph if it can, else after a sentence or a word. */
function passagesOf(content: string): string[] {
  const passages: string[] = [];
  for (let start = 0; start < content.length;) {
    const window = content.slice(start, start + PASSAGE_LENGTH);
    const cut = ['\n\n', '\n', '. ', ' ']
      .map((mark) => window.lastIndexOf(mark) + mark.length)
      .find((end) => end > PASSAGE_LENGTH / 4);
    const passage =
      window.length < PASSAGE_LENGTH ? window : window.slice(0, cut).replace(/[\ud800-\udbff]$/, '');
    passages.push(passage);
    start += passage.length;
  }
  return passages;
}

/** All of a short knowledge base. Of a long one, the passages that share the rarest words with the query, in order. */
export function selectPassages(content: string, query: string): string {
  if (content.length <= MAX_KNOWLEDGE_LENGTH) return content;
  const wanted = termsOf(query);
  const passages = passagesOf(content).map((text) => ({
    text: `${text}\n`,
    terms: [...termsOf(text)].filter((term) => wanted.has(term)),
    score: 0,
  }));
  const counts = new Map<string, number>();
  for (const term of passages.flatMap(({ terms }) => terms)) counts.set(term, (counts.get(term) ?? 0) + 1);
  for (const passage of passages)
    for (const term of passage.terms) passage.score += Math.log(passages.length / counts.get(term)!);

  let room = MAX_KNOWLEDGE_LENGTH;
  const best = [...passages]
    .sort((a, b) => b.score - a.score)
    .filter(({ text }) => (room -= text.length) >= 0);
  return passages
    .filter((passage) => best.includes(passage))
    .map(({ text }) => text)
    .join('');
}
