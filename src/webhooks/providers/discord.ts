import type { WebhookEvent } from '../event.js';
import { type ChatLimits, chatMessage, type ProviderConfig } from './chat-message.js';

// Discord takes 6,000 characters in all; the rest is for the title and the footer.
const LIMITS: ChatLimits = {
  title: 256,
  rows: 25,
  label: 256,
  text: 1024,
  total: 5600,
  perRow: 16,
  linkInText: true,
  escape: (character) => ('\\*_~`|<>[]#'.includes(character) ? `\\${character}` : character),
  measure: (text) => text.length,
};

export function discordMessage(event: WebhookEvent, { username }: ProviderConfig): object {
  const { title, rows, footer } = chatMessage(event, LIMITS);
  const fields = rows.map(({ label, text, link }) => ({
    name: label,
    value: link ? `${text}\n[Download](${link})` : text,
  }));
  return {
    ...(username && { username }),
    allowed_mentions: { parse: [] },
    embeds: [{ title, fields, footer: { text: footer } }],
  };
}
