import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type { ModelSettings } from '../platform/config/service-settings.js';
import { Settings } from '../platform/config/settings.js';
import { Log } from '../platform/logging/log.js';
import { complete, ModelRefusal, type Prompt } from './chat-completion.js';
import { objectIn } from './read-answer.js';
import { StepFailure } from './step-failure.js';

const MAX_RETRY_WAIT_MS = 5000;
/** How endpoints refuse a parameter that they do not know. */
const UNSUPPORTED = [400, 415, 422, 501];

export interface Question<Result> {
  instructions: string;
  /** All that a visitor wrote goes here, as JSON in a message of its own. */
  data: object;
  /** Gives nothing for an answer that is not valid. */
  read(answer: Record<string, unknown>): Result | undefined;
}

/** The operator's OpenAI-compatible endpoint. The model gets no tools. */
@Injectable()
export class Model {
  private takesJsonMode: boolean = true;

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
    const prompt = { instructions: question.instructions, data: JSON.stringify(question.data) };
    const content = await this.attempt(prompt, signal)
      .catch(async (error: unknown) => {
        // One more try, unless the endpoint asks for a long wait.
        if (!(error instanceof ModelRefusal)) throw error;
        const waitMs = Number(error.retryAfter ?? 0.25) * 1000;
        if ((error.status !== 429 && error.status < 500) || !(waitMs <= MAX_RETRY_WAIT_MS)) throw error;
        await sleep(Math.max(0, waitMs), undefined, { signal });
        // Some endpoints answer 500 to `response_format`.
        return error.status === 500
          ? complete(this.configuration, prompt, signal)
          : this.attempt(prompt, signal);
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

  private async attempt(prompt: Prompt, signal: AbortSignal): Promise<unknown> {
    const jsonMode = this.takesJsonMode;
    try {
      return await complete(this.configuration, { ...prompt, jsonMode }, signal);
    } catch (error) {
      if (!jsonMode || !(error instanceof ModelRefusal) || !UNSUPPORTED.includes(error.status)) throw error;
    }
    const content = await complete(this.configuration, prompt, signal);
    // Only now is it known that the parameter was refused, and not the prompt.
    this.takesJsonMode = false;
    this.log.info("The model's endpoint refuses response_format, which is now left out");
    return content;
  }
}
