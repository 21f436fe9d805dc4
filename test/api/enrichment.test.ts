import { startSmtpServer } from '../support/mail.js';
import { defaultAnswer, startModel } from '../support/model.js';
import { eventually } from '../support/scratch.js';
import { startTestServer } from '../support/server.js';
import { hookedForm, LOOPBACK_ONLY } from '../support/webhooks.js';

const GERMAN = 'Guten Tag, ich möchte gerne wissen, wann Ihr Geschäft am Montag geöffnet ist.';
const ALL = { spam: true, translate_to: 'en', reply: { mode: 'auto' } };
let server, model, smtp;

beforeAll(async () => {
  [model, smtp] = await Promise.all([startModel(), startSmtpServer()]);
  process.env.OPENAI_CUSTOM_HEADERS = 'X-Stray: 1';
  process.env.OPENAI_ORG_ID = 'stray';
  server = await startTestServer({
    ...LOOPBACK_ONLY,
    ...model.settings,
    AI_TIMEOUT_SECONDS: '2',
    SMTP_URL: smtp.url,
    WEBHOOK_RETRY_SCHEDULE: '1s,1s,1s',
  });
});
beforeEach(() => model.reset());

const tasks = () => model.requests.map(({ task }) => task);
const sentTo = (address) => smtp.mails.filter(({ recipients }) => recipients.includes(address));

async function formWith(ai, { credits, ...settings } = {}) {
  const world = await hookedForm(server, { events: ['submission.created', 'submission.flagged'] });
  const { team, form } = world;
  if (credits !== undefined)
    await server.sql('UPDATE teams SET limit_overrides = limit_overrides::jsonb || $2 WHERE id = $1', [
      team.id,
      { ai_credits: credits },
    ]);
  const base = (await team.post('/knowledge-bases', { name: 'Hours', content: 'Opening: 09:00.' })).body.data;
  const reply = ai?.reply && { ...ai.reply, knowledge_base_id: base.id };
  expect((await team.put(`/forms/${form.id}`, { ai: ai && { ...ai, reply }, ...settings })).status).toBe(200);
  const path = (id) => `/forms/${form.id}/submissions/${id}`;
  const get = async (id) => (await team.get(path(id))).body.data;
  const settled = async (id) => {
    await eventually(
      async () =>
        expect(await server.sql('SELECT lane FROM jobs WHERE submission_id = $1', [id])).toEqual([]),
      15_000,
    );
    return get(id);
  };
  return {
    ...world,
    base,
    path,
    get,
    settled,
    arrive: async (json) => settled((await world.submit(json)).body.id),
    used: async () => (await team.get('/team/usage')).body.data.ai_credits.used,
    events: () => world.receiver.requests.map(({ body }) => body.type),
  };
}

describe('after a submission arrives', () => {
  it('scores, translates and replies, in that order and before webhooks and mail', async () => {
    const { team, form, arrive, receiver, used } = await formWith(ALL, { autoresponder: { body: 'Thanks' } });
    await team.put(`/forms/${form.id}`, { notifications: { to: [team.user.email] } });
    const payload = { email: 'ada@example.com', message: GERMAN, count: 2 };
    const submission = await arrive(payload);

    expect(tasks()).toEqual(['spam', 'translate', 'reply']);
    expect(submission).toMatchObject({
      status: 'processed',
      payload,
      spam: { score: 0.05 },
      translation: {
        language: 'en',
        source_language: 'de',
        payload: { ...payload, message: `[translated] ${GERMAN}` },
      },
      reply: { status: 'sent', content: 'We open at nine.' },
      processing: { status: 'completed', reason: null },
    });
    expect(receiver.requests.map(({ body }) => body.data.submission.translation)).toEqual([
      submission.translation,
    ]);
    expect(sentTo(team.user.email)[0].text).toContain(`(machine translation, en): [translated] ${GERMAN}`);
    expect(sentTo('ada@example.com').map(({ text }) => text.trim())).toEqual(['We open at nine.']);
    expect(await used()).toBe(4);
    expect(model.requests[2].instructions).toContain('Opening: 09:00.');
    for (const { instructions, headers, body } of model.requests) {
      expect(instructions).not.toContain(GERMAN);
      expect(body.tools).toBeUndefined();
      expect(headers.authorization).toBe('Bearer test-key');
      expect(Object.keys(headers).join()).not.toMatch(/stray|openai/);
    }

    expect((await arrive(payload)).reply).toMatchObject({ status: 'completed', reason: 'reply_limit' });
    expect((await arrive({ message: GERMAN })).reply).toMatchObject({
      status: 'completed',
      reason: 'no_address',
    });
    expect(sentTo('ada@example.com')).toHaveLength(1);
  });

  it('asks nothing for a form without features, or for text in the target language', async () => {
    expect(await (await formWith(null)).arrive()).toMatchObject({
      translation: null,
      reply: null,
      processing: null,
    });
    const { arrive } = await formWith({ translate_to: 'de' });
    expect(await arrive({ message: GERMAN })).toMatchObject({
      translation: null,
      processing: { status: 'completed' },
    });
    expect(tasks()).toEqual([]);
    expect((await arrive({ message: 'Hallo' })).translation).toBeNull();
    expect(tasks()).toEqual(['translate']);
  });

  it('stops at spam, and announces a rescue once without scoring it again', async () => {
    const { team, arrive, path, settled, events } = await formWith(ALL);
    const { id, ...flagged } = await arrive({ _replyto: 'rescued@example.com', message: 'Casino' });
    expect(flagged).toMatchObject({ status: 'spam', translation: null, reply: null });
    expect([tasks(), events()]).toEqual([['spam'], ['submission.flagged']]);
    for (const folder of ['inbox', 'spam', 'inbox']) {
      await team.put(path(id), { folder });
      await settled(id);
    }
    expect(tasks()).toEqual(['spam', 'translate', 'reply']);
    expect(events()).toEqual(['submission.flagged', 'submission.created']);
    expect(sentTo('rescued@example.com')).toHaveLength(1);
  });

  const status =
    (code, headers = {}) =>
    (_, response) =>
      void response.writeHead(code, headers).end();
  it.each([
    ['a lasting 429', status(429, { 'Retry-After': '3600' }), 'ai_unavailable'],
    ['a 500', status(500), 'ai_unavailable'],
    ['an endless answer', () => 'x'.repeat(2 << 20), 'ai_unavailable'],
    ['silence', () => undefined, 'ai_timeout'],
    ['prose', () => 'Certainly!', 'ai_invalid_output'],
    ['wrong values', () => ({ score: 7, language: 'de', texts: ['a', 'b'], reply: 5 }), 'ai_invalid_output'],
  ])('delivers the submission and charges nothing after %s', async (_, respond, reason) => {
    const { arrive, events, used } = await formWith(ALL);
    model.respond = respond;
    expect(await arrive({ message: GERMAN })).toMatchObject({
      status: 'processed',
      translation: null,
      reply: { status: 'failed', reason },
      processing: { status: 'failed', reason },
    });
    expect([events(), await used()]).toEqual([['submission.created'], 0]);
  });

  it('asks for JSON until the endpoint refuses that, and reads a list of chunks', async () => {
    const { arrive } = await formWith({ spam: true });
    const asked = () => model.requests.splice(0).map(({ body }) => body.response_format?.type);
    model.respond = status(400);
    await arrive();
    expect(asked()).toEqual(['json_object', undefined]);
    const chunks = [
      { type: 'thinking', thinking: [{ type: 'text', text: '{"score": 1}' }] },
      { type: 'text', text: '{"score": "0.1", ' },
      { type: 'text', text: '"reason": "Fine"}' },
    ];
    model.respond = (request, response) =>
      request.body.response_format ? status(400)(request, response) : chunks;
    expect((await arrive()).spam).toEqual({ score: 0.1, reason: 'model: Fine' });
    await arrive();
    expect(asked()).toEqual(['json_object', undefined, undefined]);
  });

  it('tries again after a 429, and reads an answer in a code fence', async () => {
    const { arrive, used } = await formWith({ spam: true });
    model.respond = (request, response) =>
      model.requests.length === 1
        ? status(429)(request, response)
        : '```json\n{"score": 0.5, "reason": "a\\u0000b"}\n```';
    expect((await arrive()).spam).toEqual({ score: 0.5, reason: 'model: ab' });
    expect(await used()).toBe(1);
  });

  it('lets webhooks go within a minute without the steps, and keeps their late result', async () => {
    const { submit, settled, events, receiver } = await formWith({ translate_to: 'en' });
    let answer;
    const gate = new Promise((resolve) => (answer = resolve));
    model.respond = (request) => gate.then(() => defaultAnswer(request));
    const { id } = (await submit({ message: GERMAN })).body;
    await server.sql(
      `UPDATE jobs SET due_at = due_at - interval '59 seconds' WHERE lane = 'dispatch' AND submission_id = $1`,
      [id],
    );
    await eventually(() => expect(events()).toEqual(['submission.created']));
    answer();
    expect(receiver.requests[0].body.data.submission.translation).toBeNull();
    expect((await settled(id)).translation.language).toBe('en');
    expect(events()).toHaveLength(1);
  });

  it('never overspends on simultaneous submissions', async () => {
    const { team, arrive, path, used, events } = await formWith({ spam: true }, { credits: 3 });
    const all = await Promise.all(Array.from({ length: 8 }, () => arrive()));
    const skipped = all.filter(({ processing }) => processing.status === 'skipped');
    expect(skipped.map(({ processing }) => processing.reason)).toEqual(Array(5).fill('ai_credits_exhausted'));
    expect([tasks().length, await used(), events().length]).toEqual([3, 3, 8]);
    const refused = await team.post(`${path(skipped[0].id)}/analyze-spam`);
    expect([refused.status, refused.body.error]).toEqual([402, 'ai_credits_exhausted']);
  });
});

describe('on demand', () => {
  const remaining = (answer) => new Headers(answer.headers).get('x-formhold-credits-remaining');

  it('charges once for simultaneous and repeated calls', async () => {
    const { team, arrive, path } = await formWith(null, { credits: 2 });
    const { id } = await arrive({ message: GERMAN });
    for (const [step, left] of [
      ['translate', '1'],
      ['analyze-spam', '0'],
    ]) {
      const call = () => team.post(`${path(id)}/${step}`);
      const answers = [...(await Promise.all([call(), call(), call()])), await call()];
      expect(answers.map((answer) => [answer.status, remaining(answer)])).toEqual(Array(4).fill([200, left]));
    }
    expect(tasks()).toEqual(['translate', 'spam']);
    expect(remaining(await team.get('/forms'))).toBe('0');
  });

  it('sends an edited draft once, and retries it when the mail server refuses', async () => {
    const { team, arrive, path, settled } = await formWith({ reply: {} });
    model.respond = () => ({ reply: null });
    const { id } = await arrive({ _replyto: 'grace@example.com', message: 'When?' });
    expect((await team.post(`${path(id)}/send-reply`)).status).toBe(409);
    model.reset();
    expect((await team.post(`${path(id)}/draft-reply`)).body.data.reply.status).toBe('completed');
    expect(sentTo('grace@example.com')).toEqual([]);

    smtp.refuse = () => ((smtp.refuse = () => undefined), 451);
    const sendReply = (content) => team.post(`${path(id)}/send-reply`, { content });
    await Promise.all([sendReply('At <b>ten</b>.'), sendReply('At <b>ten</b>.')]);
    expect((await settled(id)).reply).toMatchObject({ status: 'sent', content: 'At <b>ten</b>.' });
    expect((await sendReply('At noon.')).body.error).toBe('reply_not_sendable');
    expect(sentTo('grace@example.com').map(({ html }) => html.includes('&lt;b'))).toEqual([true]);
  });

  it('counts free credits once and paid ones by the month, and forgets the holds of a dead process', async () => {
    const [free, pro] = [await server.createTeam({ plan: 'free' }), await server.createTeam({ plan: 'pro' })];
    await server.sql(`INSERT INTO credit_usage VALUES ($1, 'once', 20), ($2, '2020-01', 20)`, [
      free.id,
      pro.id,
    ]);
    await server.sql(
      `INSERT INTO credit_holds VALUES ($1, 'a', 'b', 'once', 2, now() - interval '1 second')`,
      [free.id],
    );
    expect((await free.get('/team/usage')).body.data.ai_credits).toEqual({
      used: 20,
      remaining: 30,
      resets_at: null,
    });
    expect(remaining(await pro.get('/me'))).toBe('500');
    expect(remaining(await (await server.createTeam()).get('/me'))).toBeNull();
  });
});

it('erases translations and replies with their submission, found by its reply address too', async () => {
  const { team, form, arrive } = await formWith({ translate_to: 'en', reply: {} });
  const { translation, reply } = await arrive({ _replyto: 'gone@example.com', message: GERMAN });
  expect([translation.language, reply.status]).toEqual(['en', 'completed']);
  expect((await team.post('/erasures', { email: 'gone@example.com' })).body.data.submissions).toBe(1);
  expect(
    await server.sql('SELECT translation, reply FROM submissions WHERE form_id = $1', [form.id]),
  ).toEqual([]);
});

describe('settings', () => {
  it('merges changes, refuses bad ones, and keeps a knowledge base that is in use', async () => {
    const { team, form, base } = await formWith(ALL);
    const put = (ai) => team.put(`/forms/${form.id}`, { ai });
    expect((await put({ translate_to: 'PT-br', reply: { mode: 'draft' } })).body.data.ai).toEqual({
      spam: true,
      translate_to: 'pt-BR',
      reply: { mode: 'draft', knowledge_base_id: base.id },
    });
    const foreign = { reply: { knowledge_base_id: (await formWith(null)).base.id } };
    for (const ai of [{ translate_to: 'English' }, { translate_to: 'zz' }, { translate_to: 'und' }, foreign])
      expect((await put(ai)).status).toBe(400);

    const basePath = `/knowledge-bases/${base.id}`;
    expect((await team.put(basePath, { content: 'x'.repeat(200_001) })).status).toBe(400);
    await team.put(basePath, { content: 'New' });
    expect((await team.get('/knowledge-bases')).body.data).toMatchObject([{ name: 'Hours', content: 'New' }]);
    expect((await team.delete(basePath)).body).toMatchObject({
      error: 'knowledge_base_in_use',
      form_ids: [form.id],
    });
    await put({ reply: null });
    expect([(await team.delete(basePath)).status, (await team.get(basePath)).status]).toEqual([200, 404]);
    expect((await team.get('/me')).body.data.features).toMatchObject({ ai: true });
  });

  it('names the missing setting on an instance without a model', async () => {
    const team = await (await startTestServer()).createTeam();
    const { status, body } = await team.post('/forms', { name: 'Contact', ai: { spam: true } });
    expect([status, body.message]).toEqual([400, expect.stringContaining('AI_BASE_URL')]);
    expect((await team.get('/me')).body.data.features).toMatchObject({ ai: false });
  });
});
