import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import { invalidBody } from '../platform/body/body-errors.js';
import { STALL_TIMEOUT_MS } from '../platform/body/limits.js';
import { readWholeBody } from '../platform/body/whole-body.js';

/** Above the limit for a tool's arguments, which REST's reader applies. It keeps the SDK's recursion short. */
const MAX_MESSAGE_DEPTH = 64;
const TIP = 'Send one JSON-RPC message in each request, as a JSON object in UTF-8.';

/** A key of a JSON object, and its value as it was written. */
export type Member = [key: string, source: string];

export interface Message {
  parsed: { method?: unknown };
  /** A tool's arguments as written: JSON.parse reorders keys, drops repeated ones and rounds long numbers. */
  written: Member[];
}

export async function readMessage(request: IncomingMessage): Promise<Message> {
  const bytes = await readWholeBody(request, STALL_TIMEOUT_MS);
  if (!isUtf8(bytes)) throw invalidBody('The body is not UTF-8.', TIP);
  const text = bytes.toString().trim();
  let parsed: Message['parsed'];
  try {
    parsed = JSON.parse(text) as Message['parsed'];
  } catch {
    throw invalidBody('The body is not valid JSON.', TIP);
  }
  if (!text.startsWith('{')) throw invalidBody('The body is a batch or a single value, not an object.', TIP);
  return { parsed, written: inside(inside(membersOf(text), 'params'), 'arguments') };
}

function inside(members: Member[], name: string): Member[] {
  const source = members.findLast(([key]) => key === name)?.[1];
  return source?.startsWith('{') ? membersOf(source) : [];
}

/** `text` is a valid JSON object. */
export function membersOf(text: string): Member[] {
  const members: Member[] = [];
  let [depth, start, colon] = [0, text.indexOf('{') + 1, -1];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') {
      for (at++; text[at] !== '"'; at++) if (text[at] === '\\') at++;
    } else if (character === '{' || character === '[') {
      if (++depth > MAX_MESSAGE_DEPTH)
        throw invalidBody(`The message is nested deeper than ${MAX_MESSAGE_DEPTH} levels.`, TIP);
    } else if (depth > 1) {
      if (character === '}' || character === ']') depth--;
    } else if (character === ':') {
      colon = at;
    } else if ((character === ',' || character === '}') && colon > start) {
      members.push([JSON.parse(text.slice(start, colon)) as string, text.slice(colon + 1, at).trim()]);
      start = at + 1;
    }
  }
  return members;
}

export function objectText(members: Member[]): string {
  return `{${members.map(([key, source]) => `${JSON.stringify(key)}:${source}`).join()}}`;
}
