import { readFile, stat } from 'node:fs/promises';
import { ClientError } from './client-error.js';

const MAX_MEGABYTES = 20;

function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

function isJsonPrefix(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch (error) {
    const { message } = error as Error;
    const position = /JSON at position (\d+)/.exec(message)?.[1];
    return position ? Number(position) >= text.length : message.startsWith('Unexpected end');
  }
}

/** JSON.parse gives no position for some faults, so this searches for the longest start that is sound. */
function placeOfFault(text: string): string {
  let [sound, faulty] = [0, text.length + 1];
  while (faulty - sound > 1) {
    const middle = (sound + faulty) >> 1;
    if (isJsonPrefix(text.slice(0, middle))) sound = middle;
    else faulty = middle;
  }
  const lines = text.slice(0, sound).split(/\r\n?|\n/);
  const found = sound < text.length ? JSON.stringify(text[sound]) : 'end of the file';
  return `unexpected ${found} at line ${lines.length}, column ${lines.at(-1)!.length + 1}`;
}

/** Reads UTF-8 or UTF-16, with or without a byte order mark. */
export async function readJsonFile(path: string): Promise<unknown> {
  const invalid = (fault: string): ClientError => new ClientError('invalid_file', `${path} ${fault}.`);
  const facts = await stat(path);
  if (facts.isDirectory()) throw invalid('is a folder, not a JSON file');
  if (facts.size > MAX_MEGABYTES * 2 ** 20) throw invalid(`is larger than ${MAX_MEGABYTES} MB`);
  const bytes = await readFile(path);
  let text: string;
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    throw invalid('is neither UTF-8 nor UTF-16. Save it as UTF-8');
  }
  try {
    return JSON.parse(text);
  } catch {
    throw invalid(`is not valid JSON: ${placeOfFault(text)}`);
  }
}
