import { hash } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import type { VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import { sendText } from '../http/answers.js';
import { BASE_STYLES } from './styles.js';

export interface PageOptions {
  status?: number;
  /** Lets other sites show the page in an iframe. */
  embeddable?: boolean;
  /** Content-Security-Policy sources beyond the base styles, by directive. */
  sources?: Record<string, string[]>;
}

/** The Content-Security-Policy source that allows exactly this inline style or script. */
export function inlineSource(text: string): string {
  return `'sha256-${hash('sha256', text, 'base64')}'`;
}

const BASE_STYLE_SOURCE = inlineSource(BASE_STYLES);

export function sendPage(response: ServerResponse, page: VNode, options: PageOptions = {}): void {
  const { status = 200, embeddable = false, sources = {} } = options;
  const policy = {
    'default-src': ["'none'"],
    'base-uri': ["'none'"],
    'img-src': ['data:'],
    ...sources,
    'style-src': [BASE_STYLE_SOURCE, ...(sources['style-src'] ?? [])],
    ...(!embeddable && { 'frame-ancestors': ["'none'"] }),
  };
  const directives = Object.entries(policy).map(([name, allowed]) => `${name} ${allowed.join(' ')}`);
  response.setHeader('Content-Security-Policy', directives.join('; '));
  response.setHeader('Cache-Control', 'no-store');
  if (embeddable) {
    response.removeHeader('X-Frame-Options');
    response.removeHeader('Cross-Origin-Resource-Policy');
  }
  sendText(response, status, 'text/html', `<!doctype html>${renderToString(page)}`);
}
