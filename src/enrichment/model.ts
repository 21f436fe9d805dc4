import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type { OpenAI } from 'openai';
import type { ModelSettings } from '../platform/config/service-settings.js';
import { Settings } from '../platform/config/settings.js';
import { Log } from '../platform/logging/log.js';
import { StepFailure } from './step-failure.js';

const MAX_ANSWER_BYTES = 1 << 20;
const MAX_RETRY_WAIT_MS = 5000;

export interface Question<Result> {
  instructions: string;
  /** All that a visitor wrote goes here, as JSON in a message of its own. */
  data: object;
  /** Gives nothing for an answer that is not valid. */
  read(answer: Record<string, unknown>): Result | undefined;
}

/** Sends our headers alone, as the library would add some from OPENAI_CUSTOM_HEADERS, and bounds the answer. */
function boundedFetch({ apiKey }: ModelSettings): typeof fetch {
  const headers = {
    Accept: 'application/json',
    'Content-Type': 'application/json',
    ...(apiKey && { Authorization: `Bearer ${apiKey}` }),
  };
  return async (url, init) => {
    const response = await fetch(url, { ...init, headers, redirect: 'error' });
    let bytes = 0;
    const limit = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, stream): void {
        bytes += chunk.length;
        if (bytes > MAX_ANSWER_BYTES) stream.error(new RangeError('The answer is too large.'));
        else stream.enqueue(chunk);
      },
    });
    // Read here, where the library's abort signal still applies.
    const body = await new Response(response.body?.pipeThrough(limit)).text();
    return new Response(body || null, { status: response.status, headers: response.headers });
  };
}

async function openClient(settings: ModelSettings): Promise<OpenAI> {
  const { OpenAI } = await import('openai');
  // Each option that is left out would be taken from an OPENAI_* variable.
  return new OpenAI({
    baseURL: settings.baseUrl,
    apiKey: 'set by boundedFetch',
    adminAPIKey: null,
    organization: null,
    project: null,
    webhookSecret: null,
    logLevel: 'off',
    maxRetries: 0,
    fetch: boundedFetch(settings),
  });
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
  private client: Promise<OpenAI> | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly log: Log,
  ) {}

  get configuration(): ModelSettings {
    if (!this.settings.model) throw new StepFailure('ai_not_configured');
    return this.settings.model;
  }

  async ask<Result>(question: Question<Result>): Promise<Result> {
    const client = await (this.client ??= openClient(this.configuration));
    const signal = AbortSignal.timeout(this.configuration.timeoutSeconds * 1000);
    const content = await this.complete(client, question, signal)
      .catch(async (error: unknown) => {
        // One more try. The library's own would wait past the deadline for a long Retry-After.
        const { status = 0, headers } = error as { status?: number; headers?: Headers };
        const waitMs = Number(headers?.get('retry-after') ?? 0.25) * 1000;
        if ((status !== 429 && status < 500) || !(waitMs <= MAX_RETRY_WAIT_MS)) throw error;
        await sleep(Math.max(0, waitMs), undefined, { signal });
        return this.complete(client, question, signal);
      })
      .catch((error: unknown) => {
        // Not the error's text, in which an endpoint may repeat the key or the submission.
        const { status } = error as { status?: number };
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

  private async complete(client: OpenAI, question: Question<unknown>, signal: AbortSignal): Promise<unknown> {
    const completion: Partial<OpenAI.ChatCompletion> | undefined = await client.chat.completions.create(
      {
        model: this.configuration.name,
        messages: [
          { role: 'system', content: question.instructions },
          { role: 'user', content: JSON.stringify(question.data) },
        ],
      },
      { signal },
    );
    return completion?.choices?.[0]?.message?.content;
  }
}
