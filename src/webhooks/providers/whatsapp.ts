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
