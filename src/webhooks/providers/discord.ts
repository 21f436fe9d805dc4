import type { WebhookEvent } from '../event.js';
import { type ChatLimits, chatMessage, type ProviderConfig } from './chat-message.js';

const MAX_VALUE = 1024;

// Discord takes 6,000 characters in all; the rest is for the title and the footer.
const LIMITS: ChatLimits = {
  title: 256,
  rows: 25,
  label: 256,
  text: MAX_VALUE,
  total: 5600,
  perRow: 16,
  escape: (character) => ('\\*_~`|<>[]#'.includes(character) ? `\\${character}` : character),
  measure: (text) => text.length,
};

export function discordMessage(event: WebhookEvent, { username }: ProviderConfig): object {
  const { title, rows, footer } = chatMessage(event, LIMITS);
  const fields = rows.map(({ label, text, link }) => {
    const linked = link ? `${text}\n[Download](${link})` : text;
    return { name: label, value: linked.length <= MAX_VALUE ? linked : text };
  });
  return {
    ...(username && { username }),
    allowed_mentions: { parse: [] },
    embeds: [{ title, fields, footer: { text: footer } }],
  };
}
