import { startReceiver } from './receiver.js';

/** Spam is whatever mentions a casino; a translation puts "[translated] " before each text. */
export function defaultAnswer({ task, data }) {
  if (task === 'translate')
    return { language: 'de', texts: data.texts.map((text) => `[translated] ${text}`) };
  if (task === 'reply') return { reply: 'We open at nine.' };
  return /casino/i.test(JSON.stringify(data))
    ? { score: 0.95, reason: 'It advertises a casino.' }
    : { score: 0.05, reason: 'An ordinary message.' };
}

/**
 * A chat-completions endpoint on loopback; give `settings` to the server. `requests` gains `{ task, instructions,
 * data, headers, body }`, with `task` one of spam, translate and reply. `respond(request, response)` may be replaced:
 * what it returns or resolves with is the model's message, and with nothing it must answer itself, or hang.
 */
export async function startModel(respond = defaultAnswer) {
  const model = { requests: [], respond, reset: () => Object.assign(model, { requests: [], respond }) };
  const { url } = await startReceiver(async ({ url: path, headers, body }, response) => {
    if (path !== '/v1/chat/completions') return response.writeHead(404).end();
    const [instructions, data] = body.messages.map(({ content }) => content);
    const request = {
      task: /^Task: (\w+)/.exec(instructions)[1],
      instructions,
      data: JSON.parse(data),
      headers,
      body,
    };
    model.requests.push(request);
    const answer = await model.respond(request, response);
    if (answer === undefined || response.headersSent) return;
    const message = {
      role: 'assistant',
      content: typeof answer === 'string' || Array.isArray(answer) ? answer : JSON.stringify(answer),
    };
    const choices = [{ index: 0, message, finish_reason: 'stop' }];
    response.writeHead(200, { 'Content-Type': 'application/json' }).end(
      JSON.stringify({
        id: 'chatcmpl-1',
        object: 'chat.completion',
        created: 0,
        model: body.model,
        choices,
      }),
    );
  });
  return Object.assign(model, {
    settings: { AI_BASE_URL: `${url}/v1`, AI_API_KEY: 'test-key', AI_MODEL: 'test-model' },
  });
}
