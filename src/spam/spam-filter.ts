import { Injectable } from '@nestjs/common';
import type { Form, SpamRule } from '../forms/form.entity.js';
import type { JsonValue } from '../platform/json/ordered-json.js';
import { SafePatterns } from '../platform/patterns/safe-patterns.js';
import { TOO_FAST_SECONDS } from '../schemas/fill-time.js';
import { scoreText } from './heuristics.js';
import { RuleSet, sampleOf } from './rules.js';

/** What is known about a valid post. */
export interface Evidence {
  /** Every value that is stored. */
  payload: JsonValue;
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

const CLEAN: Verdict = { score: 0, reason: null };

@Injectable()
export class SpamFilter {
  private readonly compiled = new WeakMap<SpamRule[], Record<SpamRule['action'], RuleSet>>();

  constructor(private readonly patterns: SafePatterns) {}

  judge(form: Form, evidence: Evidence): Verdict | Promise<Verdict> {
    const { filledHoneypot } = evidence;
    if (filledHoneypot !== undefined)
      return { score: 1, reason: `honeypot: ${filledHoneypot} was filled in` };
    return form.spam.rules.length > 0 ? this.judgeByRules(form, evidence) : judgeBySigns(form, evidence);
  }

  private async judgeByRules(form: Form, evidence: Evidence): Promise<Verdict> {
    const { rules } = form.spam;
    if (!this.compiled.has(rules))
      this.compiled.set(rules, { allow: new RuleSet(rules, 'allow'), block: new RuleSet(rules, 'block') });
    const { allow, block } = this.compiled.get(rules)!;
    const sample = sampleOf(textsIn([evidence.payload, evidence.replyTo ?? null]), evidence.ip);
    const test = this.patterns.forForm(form.id);
    if (await allow.match(sample, test)) return CLEAN;
    const blocked = await block.match(sample, test);
    if (!blocked) return judgeBySigns(form, evidence);
    // Naming an address rule could tie the visitor's IP address to the submission.
    const named = !form.store_ip && blocked.startsWith('address ') ? 'address' : blocked;
    return { score: 1, reason: `rule: blocked ${named}` };
  }
}

function judgeBySigns({ spam }: Form, { loadedAt, payload }: Evidence): Verdict {
  const age = Date.now() / 1000 - Number(loadedAt);
  // `_ts` is in whole seconds, so its age is too.
  if (age >= 0 && Math.floor(age) <= TOO_FAST_SECONDS)
    return { score: 1, reason: `timing: sent within ${TOO_FAST_SECONDS} seconds of loading the page` };
  return spam.heuristics ? scoreText(textsIn(payload).join('\n')) : CLEAN;
}

function textsIn(value: JsonValue, texts: string[] = []): string[] {
  if (typeof value === 'string') texts.push(value);
  else if (typeof value === 'number') texts.push(String(value));
  else if (typeof value === 'object' && value !== null)
    for (const item of Object.values(value)) textsIn(item, texts);
  return texts;
}
