import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { Injectable } from '@nestjs/common';
import Negotiator from 'negotiator';
import { notFound } from '../platform/errors/api-error.js';
import { sendText } from '../platform/http/answers.js';
import { packageFile } from '../platform/package-files.js';

const MEDIA_TYPES: Record<string, string> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** Serves the built dashboard. */
@Injectable()
export class DashboardFiles {
  private readonly assets = new Map<string, { plain: Buffer; gzipped: Buffer }>();

  async sendShell(response: ServerResponse): Promise<void> {
    // The component library writes its theme into a style element.
    const nonce = randomBytes(16).toString('hex');
    const own = ['script-src', 'img-src', 'font-src', 'connect-src', 'frame-src', 'form-action'].map(
      (name) => `${name} 'self'`,
    );
    const none = ['default-src', 'base-uri', 'frame-ancestors'].map((name) => `${name} 'none'`);
    const html = await readFile(packageFile('dist', 'dashboard', 'index.html'), 'utf8');
    response.setHeader(
      'Content-Security-Policy',
      [...none, ...own, `style-src 'self' 'nonce-${nonce}'`].join('; '),
    );
    response.setHeader('Cache-Control', 'no-store');
    sendText(response, 200, 'text/html', html.replace('STYLE_NONCE', nonce));
  }

  async sendAsset(request: IncomingMessage, response: ServerResponse, name: string): Promise<void> {
    const type = MEDIA_TYPES[extname(name)];
    const asset = type && /^\w[\w.-]*$/.test(name) ? await this.load(name) : undefined;
    if (!asset) throw notFound('file of the dashboard');
    const isGzipped = new Negotiator(request).encoding(['gzip']) === 'gzip';
    response.writeHead(200, {
      'Content-Type': type,
      // Each name holds a hash of its content.
      'Cache-Control': 'public, max-age=31536000, immutable',
      Vary: 'Accept-Encoding',
      ...(isGzipped && { 'Content-Encoding': 'gzip' }),
    });
    response.end(isGzipped ? asset.gzipped : asset.plain);
  }

  private async load(name: string): Promise<{ plain: Buffer; gzipped: Buffer } | undefined> {
    if (!this.assets.has(name)) {
      const plain = await readFile(packageFile('dist', 'dashboard', 'assets', name)).catch(() => undefined);
      if (plain) this.assets.set(name, { plain, gzipped: await promisify(gzip)(plain) });
    }
    return this.assets.get(name);
  }
}
