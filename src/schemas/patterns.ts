export type PatternTest = (pattern: string, text: string) => boolean;

/** With the `u` flag where the pattern allows it, so that `\p{L}` works and an emoji is one character. */
export function compilePattern(pattern: string): RegExp {
  try {
    return new RegExp(pattern, 'u');
  } catch {
    return new RegExp(pattern);
  }
}
