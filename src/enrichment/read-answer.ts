const END_OF_REASONING = '</think>';

/** A message is a text or a list of chunks, among which reasoning has a type of its own. */
function textOf(content: unknown): string {
  if (typeof content === 'string') return content;
  if (!Array.isArray(content)) return '';
  const texts = content.map((chunk: unknown) => {
    const { type = 'text', text } = Object(chunk) as { type?: unknown; text?: unknown };
    return type === 'text' || type === 'output_text' ? (text ?? chunk) : undefined;
  });
  return texts.filter((text) => typeof text === 'string').join('');
}

/** JSON forbids a raw line break or tab in a string, and models write them all the same. */
function withControlsEscaped(json: string): string {
  let inString = false;
  return json.replace(/\\[^]|"|\p{Cc}/gu, (token) => {
    if (token === '"') inString = !inString;
    return inString && token < ' ' ? JSON.stringify(token).slice(1, -1) : token;
  });
}

function parsed(text: string): Record<string, unknown> | undefined {
  const end = text.lastIndexOf('}') + 1;
  // An object in the reasoning is only a draft.
  if (text.includes(END_OF_REASONING, end)) return undefined;
  try {
    return JSON.parse(withControlsEscaped(text.slice(text.indexOf('{'), end))) as Record<string, unknown>;
  } catch {
    return undefined;
  }
}

/**
 * Models wrap JSON in code fences, or put their reasoning before it, with or without an opening tag.
 * The whole text is tried first, because the closing tag may also be a visitor's, quoted in a string.
 */
export function objectIn(content: unknown): Record<string, unknown> | undefined {
  const text = textOf(content);
  const whole = /^\s*<think>/.test(text) ? undefined : parsed(text);
  if (whole || !text.includes(END_OF_REASONING)) return whole;
  const after = (index: number): string => text.slice(index + END_OF_REASONING.length);
  return parsed(after(text.indexOf(END_OF_REASONING))) ?? parsed(after(text.lastIndexOf(END_OF_REASONING)));
}
