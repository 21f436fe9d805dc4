import { readFile } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { Injectable } from '@nestjs/common';
import { endpointOf } from '../forms/form.resource.js';
import { LiveForms } from '../intake/live-forms.js';
import { Settings } from '../platform/config/settings.js';
import { sendText } from '../platform/http/answers.js';
import { type Door, Doors } from '../platform/http/doors.js';
import { packageFile } from '../platform/package-files.js';
import { jsLiteral } from './quoting.js';

export const SCRIPT_DOOR: Door = { path: '/s/:public_id.js', anyOrigin: true };

/** `GET /s/{public_id}.js`: the build of src/browser/embed.ts, given the form's endpoint and the time. */
@Injectable()
export class EmbedScript {
  private bundle: string | undefined;

  constructor(
    private readonly forms: LiveForms,
    private readonly settings: Settings,
    doors: Doors,
  ) {
    doors.open(SCRIPT_DOOR);
  }

  async send(response: ServerResponse, publicId: string): Promise<void> {
    // A cached copy would carry an old time.
    response.setHeader('Cache-Control', 'no-store');
    const endpoint = endpointOf(await this.forms.find(publicId), this.settings.publicUrl);
    this.bundle ??= await readFile(packageFile('dist', 'browser', 'embed.js'), 'utf8');
    const given = jsLiteral({ endpoint, loadedAt: Math.floor(Date.now() / 1000) });
    sendText(response, 200, 'text/javascript', `((FORMHOLD) => {\n${this.bundle}})(${given});\n`);
  }
}
