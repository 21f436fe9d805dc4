import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type { ModelSettings } from '../platform/config/service-settings.js';
import { Settings } from '../platform/config/settings.js';
import { Log } from '../platform/logging/log.js';
import { complete, ModelRefusal } from './chat-completion.js';
import { StepFailure } from './step-failure.js';

const MAX_RETRY_WAIT_MS = 5000;

export interface Question<Result> {
  instructions: string;
  /** All that a visitor wrote goes here, as JSON in a message of its own. */
  data: object;
  /** Gives nothing for an answer that is not valid. */
  read(answer: Record<string, unknown>): Result | undefined;
}

/** Models wrap JSON in code fences or put their reasoning before it. */
export function objectIn(content: unknown): Record<string, unknown> | undefined {
  if (typeof content !== 'string') return undefined;
  const text = content.replace(/^\s*<think>[^]*?<\/think>/, '');
  try {
    return JSON.parse(text.slice(text.indexOf('{'), text.lastIndexOf('}') + 1)) as Record<string, unknown>;
  } catch {
    return undefined;
  }
}

/** The operator's OpenAI-compatible endpoint. The model gets no tools. */
@Injectable()
export class Model {
  constructor(
    private readonly settings: Settings,
    private readonly log: Log,
  ) {}

  get configuration(): ModelSettings {
    if (!this.settings.model) throw new StepFailure('ai_not_configured');
    return this.settings.model;
  }

  async ask<Result>(question: Question<Result>): Promise<Result> {
    const signal = AbortSignal.timeout(this.configuration.timeoutSeconds * 1000);
    const attempt = (): Promise<unknown> =>
      complete(this.configuration, question.instructions, JSON.stringify(question.data), signal);
    const content = await attempt()
      .catch(async (error: unknown) => {
        // One more try, unless the endpoint asks for a long wait.
        if (!(error instanceof ModelRefusal)) throw error;
        const waitMs = Number(error.retryAfter ?? 0.25) * 1000;
        if ((error.status !== 429 && error.status < 500) || !(waitMs <= MAX_RETRY_WAIT_MS)) throw error;
        await sleep(Math.max(0, waitMs), undefined, { signal });
        return attempt();
      })
      .catch((error: unknown) => {
        // Not the error's text, in which an endpoint may repeat the key or the submission.
        const status = error instanceof ModelRefusal ? error.status : undefined;
        this.log.warn('The model gave no answer', { http_status: status, timed_out: signal.aborted });
        if (signal.aborted) throw new StepFailure('ai_timeout');
        throw new StepFailure(error instanceof SyntaxError ? 'ai_invalid_output' : 'ai_unavailable');
      });
    const answer = objectIn(content);
    const result = answer && question.read(answer);
    if (result !== undefined) return result;
    this.log.warn("The model's answer was not the JSON that was asked for", {});
    throw new StepFailure('ai_invalid_output');
  }
}
