import type { ComponentChildren, VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import type { Mail } from './mail.js';

// Mail programs ignore style sheets, so styles are inline.
const PAGE = 'margin:0;padding:24px 12px;background:#f7f7f8';
const CARD =
  'max-width:560px;margin:0 auto;padding:28px;background:#fff;border:1px solid #e3e4e8;border-radius:12px;' +
  'color:#1b1c1f;font:15px/1.55 system-ui,-apple-system,Segoe UI,Roboto,sans-serif;overflow-wrap:anywhere';
const BUTTON =
  'display:inline-block;padding:10px 18px;border-radius:8px;background:#4341d1;color:#fff;font-weight:600;text-decoration:none';

export function mailHtml(heading: string, content: ComponentChildren): string {
  const page: VNode = (
    <html>
      <body style={PAGE}>
        <div style={CARD}>
          <h1 style="margin:0 0 16px;font-size:20px;line-height:1.3">{heading}</h1>
          {content}
        </div>
      </body>
    </html>
  );
  return `<!doctype html>${renderToString(page)}`;
}

export interface Notice {
  to: Mail['to'];
  subject: string;
  paragraphs: string[];
  action?: { label: string; url: string };
}

/** A mail of Formhold's own: a few paragraphs and at most one link. */
export function noticeMail({ to, subject, paragraphs, action }: Notice): Mail {
  const html = mailHtml(subject, [
    paragraphs.map((paragraph) => <p>{paragraph}</p>),
    action && (
      <p>
        <a href={action.url} style={BUTTON}>
          {action.label}
        </a>
      </p>
    ),
  ]);
  const text = [...paragraphs, ...(action ? [`${action.label}:\n${action.url}`] : [])].join('\n\n');
  return { to, subject, text: `${text}\n`, html, headers: { 'Auto-Submitted': 'auto-generated' } };
}
