import type { ModelSettings } from '../platform/config/service-settings.js';

const MAX_ANSWER_BYTES = 1 << 20;

export interface Prompt {
  instructions: string;
  data: string;
  jsonMode?: boolean;
}

interface Completion {
  choices?: ({ message?: { content?: unknown } } | null)[];
}

/** It keeps nothing of the answer's body, in which an endpoint may repeat the key or the submission. */
export class ModelRefusal extends Error {
  constructor(
    readonly status: number,
    readonly retryAfter: string | null,
  ) {
    super(`The model's endpoint answered ${status}.`);
  }
}

/** One call of an OpenAI-compatible `chat/completions`. It gives the content of the model's message. */
export async function complete(
  { baseUrl, apiKey, name }: ModelSettings,
  { instructions, data, jsonMode }: Prompt,
  signal: AbortSignal,
): Promise<unknown> {
  const response = await fetch(`${baseUrl.replace(/\/$/, '')}/chat/completions`, {
    method: 'POST',
    headers: {
      Accept: 'application/json',
      'Content-Type': 'application/json',
      ...(apiKey && { Authorization: `Bearer ${apiKey}` }),
    },
    body: JSON.stringify({
      model: name,
      messages: [
        { role: 'system', content: instructions },
        { role: 'user', content: data },
      ],
      ...(jsonMode && { response_format: { type: 'json_object' } }),
    }),
    redirect: 'error',
    signal,
  });
  if (!response.ok) {
    await response.body?.cancel();
    throw new ModelRefusal(response.status, response.headers.get('retry-after'));
  }
  const completion = (await new Response(
    response.body?.pipeThrough(sizeLimit()),
  ).json()) as Completion | null;
  return completion?.choices?.[0]?.message?.content;
}

function sizeLimit(): TransformStream<Uint8Array, Uint8Array> {
  let bytes = 0;
  return new TransformStream({
    transform(chunk, stream): void {
      bytes += chunk.length;
      if (bytes > MAX_ANSWER_BYTES) stream.error(new RangeError('The answer is too large.'));
      else stream.enqueue(chunk);
    },
  });
}
