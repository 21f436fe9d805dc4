import type { WebhookEvent } from '../event.js';
import { type ChatLimits, chatMessage } from './chat-message.js';

// WhatsApp has no escape, but a mark between hair spaces formats nothing.
const escape = (character: string): string =>
  '*_~`'.includes(character) ? `\u200A${character}\u200A` : character;

// The message travels in the URL, which stays under 4,096 bytes.
const LIMITS: ChatLimits = {
  title: 300,
  rows: 25,
  label: 200,
  text: 2000,
  total: 2600,
  perRow: 9,
  escape,
  measure: (text) => encodeURIComponent(text).length,
};

export function whatsappUrl(event: WebhookEvent, url: string): string {
  // CallMeBot passes text through a third party, so it gets no links to files.
  const { submission } = event.data;
  const files = submission?.files.map((file) => ({ ...file, signed_url: '' })) ?? [];
  const data = { ...event.data, ...(submission && { submission: { ...submission, files } }) };
  const { title, rows, footer } = chatMessage({ ...event, data }, LIMITS);
  const text = [title, ...rows.map((row) => `${row.label}: ${row.text}`), footer].join('\n');

  // The other parameters stay as typed: rewriting them would change the + of a phone number.
  const target = new URL(url);
  const kept = target.search
    .slice(1)
    .split('&')
    .filter((pair) => pair && !/^text(=|$)/.test(pair));
  return `${target.href.replace(/[?#].*/, '')}?${[...kept, `text=${encodeURIComponent(text)}`].join('&')}`;
}

const REFUSALS: [RegExp, string][] = [
  [/too many requests/i, 'CallMeBot refused the message: too many requests.'],
  [/api ?key is invalid/i, 'CallMeBot refused the message: the API key is invalid.'],
  [/account is paused/i, 'CallMeBot refused the message: the account is paused.'],
];

/** CallMeBot refuses with a 2xx too. Its page repeats the text, so only what follows that can mean success. */
export function whatsappRefusal(sentUrl: string, page: string): string | null {
  const text = new URL(sentUrl).searchParams.get('text') ?? '';
  // The text ends in our own footer, and a plain word is the same however the page escapes it.
  const lastWord = text.match(/[a-z\d]+/gi)?.at(-1) ?? '';
  const verdict = lastWord ? page.split(lastWord).at(-1)! : page;
  if (/message queued/i.test(verdict)) return null;
  const ownWords = page.split(/text to send/i)[0]! + verdict;
  return (
    REFUSALS.find(([pattern]) => pattern.test(ownWords))?.[1] ??
    'CallMeBot did not say that it queued the message.'
  );
}
