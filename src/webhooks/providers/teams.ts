import type { WebhookEvent } from '../event.js';
import { type ChatLimits, chatMessage, type ChatRow } from './chat-message.js';

// Teams takes about 28 KB, which it may count as UTF-8 or as UTF-16.
const LIMITS: ChatLimits = {
  title: 600,
  rows: 50,
  label: 400,
  text: 12_000,
  total: 25_000,
  perRow: 330,
  escape: (character) => character,
  measure: (text) => {
    const json = JSON.stringify(text).slice(1, -1);
    return Math.max(Buffer.byteLength(json), json.length * 2);
  },
};

// Unlike a TextBlock or a FactSet, a TextRun renders no Markdown.
const run = (text: string, style: object = {}): object => ({ type: 'TextRun', text, ...style });
const paragraph = (...inlines: object[]): object => ({ type: 'RichTextBlock', inlines });

function rowParagraph({ label, text, link }: ChatRow): object {
  const download = link ? [run(' Download', { selectAction: { type: 'Action.OpenUrl', url: link } })] : [];
  return paragraph(run(`${label}: `, { weight: 'Bolder' }), run(text), ...download);
}

export function teamsMessage(event: WebhookEvent): object {
  const { title, rows, footer } = chatMessage(event, LIMITS);
  const body = [
    paragraph(run(title, { weight: 'Bolder', size: 'Medium' })),
    ...rows.map(rowParagraph),
    paragraph(run(footer, { isSubtle: true, size: 'Small' })),
  ];
  const content = { type: 'AdaptiveCard', version: '1.4', body };
  return {
    type: 'message',
    attachments: [{ contentType: 'application/vnd.microsoft.card.adaptive', content }],
  };
}
