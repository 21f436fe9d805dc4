import { Injectable } from '@nestjs/common';
import type { Form } from '../forms/form.entity.js';
import type { JsonObject } from '../platform/json/ordered-json.js';

/** What is known about a valid post. */
export interface Evidence {
  payload: JsonObject;
  filledHoneypot: string | undefined;
  /** The field `_ts`. */
  loadedAt: string | undefined;
  replyTo: string | undefined;
  ip: string;
}

export interface Verdict {
  score: number;
  /** Set for spam. */
  reason: string | null;
}

@Injectable()
export class SpamFilter {
  judge(_form: Form, { filledHoneypot }: Evidence): Verdict | Promise<Verdict> {
    return filledHoneypot === undefined
      ? { score: 0, reason: null }
      : { score: 1, reason: `honeypot: ${filledHoneypot} was filled in` };
  }
}
