import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { updateTeam } from '../../src/cli/update-team.js';
import { Housekeeping } from '../../src/platform/background/housekeeping.js';
import { Settings } from '../../src/platform/config/settings.js';
import { spawnServer } from '../support/command.js';
import { BROWSER, send } from '../support/http.js';
import { jobsDone, linkIn, mailsTo } from '../support/mail.js';
import { cookieFor } from '../support/members.js';
import { startModel } from '../support/model.js';
import { eventually, scratchDatabase, scratchFolder } from '../support/scratch.js';
import { startTestServer } from '../support/server.js';
import { PERIOD_END, startStripe } from '../support/stripe.js';

let server, stripe;
beforeAll(async () => {
  stripe = await startStripe();
  const model = await startModel();
  server = await startTestServer({
    ...stripe.environment,
    SIGNUP: 'open',
    ...model.settings,
  });
});
afterEach(() => (stripe.beforeAnswer = () => undefined));

const planOf = async (team) => (await team.get('/billing')).body.data.plan;
const tidy = () =>
  server.app
    .get(Housekeeping)
    .run()
    .then(() => jobsDone(server));
const mailsWith = async (address, words) =>
  (await mailsTo(server, address)).filter(({ subject, text }) => (subject + text).includes(words));
const reported = ({ customer }, meter) =>
  stripe.meterEvents
    .filter(
      (event) =>
        event['payload[stripe_customer_id]'] === customer && event.event_name === `formhold_${meter}`,
    )
    .map((event) => Number(event['payload[value]']));

async function subscribe(price = 'price_pro', team = undefined) {
  team ??= await server.createTeam({ plan: 'free' });
  expect((await team.post('/billing/checkout', { price })).status).toBe(200);
  const subscription = stripe.pay();
  return { team, subscription, event: await stripe.announce(server, subscription) };
}

function failOnce(path) {
  let failed = false;
  stripe.beforeAnswer = (asked) => (asked === path && !failed ? ((failed = true), 500) : undefined);
}

test('the plan follows the subscription, whatever the order of events', async () => {
  const { team, subscription, event } = await subscribe();
  const form = await team.createForm();
  expect((await team.get('/billing')).body.data).toMatchObject({
    plan: 'pro',
    subscription: { status: 'active', current_period_end: PERIOD_END },
  });
  const calls = stripe.requests.length;
  await stripe.deliver(server, event);
  await jobsDone(server);
  expect(stripe.requests).toHaveLength(calls);
  expect((await team.post('/billing/checkout', { price: 'price_pro' })).body.error).toBe(
    'already_subscribed',
  );
  expect((await team.post('/billing/portal')).body.data.url).toContain(subscription.customer);

  const late = stripe.eventOf(subscription);
  await stripe.announce(server, subscription, 'past_due');
  await stripe.announce(server, subscription, 'past_due');
  expect(await planOf(team)).toBe('pro');
  expect(await mailsWith(team.user.email, 'did not go through')).toHaveLength(1);
  await stripe.announce(server, subscription, 'canceled');
  await stripe.deliver(server, late);
  await jobsDone(server);
  expect(await planOf(team)).toBe('free');
  expect((await team.get(`/forms/${form.id}`)).status).toBe(200);

  await subscribe('price_use', team);
  await stripe.announce(server, subscription, 'canceled');
  expect(await planOf(team)).toBe('team');
  const log = (await team.get('/audit-log')).body.data.filter(({ action }) => action === 'team.plan_changed');
  expect(log.map(({ details }) => details.plan)).toEqual(['team', 'free', 'pro']);
  expect(stripe.requests.filter(({ headers }) => headers['x-stripe-client-telemetry'])).toEqual([]);
});

test('a slow read does not overwrite a later one, and a failed one is repeated', async () => {
  const { team, subscription } = await subscribe();
  let release;
  stripe.beforeAnswer = () => (release ? undefined : new Promise((resolve) => (release = resolve)));
  await stripe.deliver(server, stripe.eventOf(subscription));
  await eventually(() => expect(release).toBeDefined());
  await stripe.deliver(server, stripe.eventOf(Object.assign(subscription, { status: 'unpaid' })));
  const waiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'`;
  await eventually(async () => expect(await server.sql(waiting)).toHaveLength(1));
  release();
  await jobsDone(server);
  expect(await planOf(team)).toBe('free');

  failOnce('/v1/subscriptions');
  await stripe.announce(server, subscription, 'trialing');
  await eventually(async () => expect(await server.sql('SELECT lane FROM jobs')).toEqual([]));
  expect(await planOf(team)).toBe('pro');
});

test('a bad signature changes nothing', async () => {
  const { team, subscription } = await subscribe();
  const event = stripe.eventOf(Object.assign(subscription, { status: 'canceled' }));
  const answers = [
    await stripe.deliver(server, event, { secret: 'whsec_other' }),
    await stripe.deliver(server, event, { timestamp: 1 }),
    await send(`${server.url}/stripe/webhook`, { body: event }),
  ];
  expect(answers.map(({ body }) => body.error)).toEqual(Array(3).fill('invalid_stripe_signature'));
  await jobsDone(server);
  expect(await planOf(team)).toBe('pro');
});

test('only the latest checkout is open, and an unpaid one takes nothing away', async () => {
  const team = await server.createTeam({ plan: 'team' });
  const checkout = async (price) => (await team.post('/billing/checkout', { price })).status;
  expect([await checkout('price_other'), (await team.post('/billing/portal')).status]).toEqual([400, 404]);
  failOnce('/v1/customers');
  expect([await checkout('price_pro'), await checkout('price_pro'), await checkout('price_pro')]).toEqual([
    503, 200, 200,
  ]);
  expect(stripe.checkouts.slice(-2).map(({ status }) => status)).toEqual(['expired', undefined]);
  await stripe.announce(server, stripe.pay('incomplete_expired'));
  expect(await planOf(team)).toBe('team');
});

test('a deleted team is not charged on', async () => {
  const [paying, behind] = [await subscribe(), await subscribe()];
  await stripe.announce(server, behind.subscription, 'past_due');
  for (const { team } of [paying, behind]) await team.delete('/team');
  await tidy();
  expect(paying.subscription).toMatchObject({ status: 'active', cancel_at_period_end: true });
  expect(behind.subscription.status).toBe('canceled');
});

test('a schedule does not keep a deleted team paying', async () => {
  const { team, subscription } = await subscribe();
  subscription.schedule = 'sub_sched_deleted';
  await server.sql('UPDATE teams SET deleted_at = now() WHERE id = $1', [team.id]);
  await tidy();
  expect(subscription).toMatchObject({ schedule: null, cancel_at_period_end: true });
});

test.each([
  ['checkout', (team) => team.post('/billing/checkout', { price: 'price_pro' }), 200],
  ['the portal', (team) => team.post('/billing/portal'), 200],
  ['a change of plan', (team) => team.post('/billing/change-plan', { price: 'price_use' }), 409],
])('%s forgets a customer of test mode and its plan, but never a live one', async (_, call, status) => {
  const { team, subscription } = await subscribe();
  stripe.elsewhere[subscription.customer] = 'live';
  expect([(await call(team)).status, await planOf(team)]).toEqual([503, 'pro']);
  stripe.elsewhere[subscription.customer] = 'test';
  expect((await call(team)).status).toBe(status);
  expect((await team.get('/billing')).body.data).toMatchObject({ plan: 'free', subscription: null });
});

test("another account's key takes no paid plan away, until the team asks for a new checkout", async () => {
  const { team, subscription } = await subscribe();
  stripe.elsewhere[subscription.customer] = 'another account';
  expect([(await team.post('/billing/portal')).status, await planOf(team)]).toEqual([503, 'pro']);
  const { status } = await team.post('/billing/checkout', { price: 'price_pro' });
  expect([status, await planOf(team)]).toEqual([200, 'free']);
});

test('a plan of test mode ends with its period, though nobody asks', async () => {
  const { team, subscription } = await subscribe();
  stripe.elsewhere[subscription.customer] = 'test';
  await server.sql(`UPDATE billing_accounts SET period_end = now() - interval '2 days' WHERE team_id = $1`, [
    team.id,
  ]);
  await tidy();
  expect(await planOf(team)).toBe('free');
});

test('a plan is changed through the API, and only when that is paid for', async () => {
  const { team, subscription } = await subscribe();
  const change = (price) => team.post('/billing/change-plan', { price });
  const prices = () => subscription.items.data.map(({ price }) => price.id).sort();
  subscription.schedule = 'sub_sched_downgrade';
  stripe.declines = true;
  expect([(await change('price_use')).body.error, await planOf(team)]).toEqual(['payment_failed', 'pro']);
  stripe.declines = false;
  expect(subscription.schedule).toBe('sub_sched_downgrade');
  for (let times = 0; times < 2; times++) expect((await change('price_use')).status).toBe(200);
  expect([await planOf(team), prices(), subscription.schedule]).toEqual([
    'team',
    ['price_credits', 'price_use'],
    null,
  ]);
  expect((await change('price_credits')).status).toBe(400);
  await stripe.announce(server, subscription, 'past_due');
  expect((await change('price_pro')).body.error).toBe('no_active_subscription');
  expect(prices()).toEqual(['price_credits', 'price_use']);
});

test('mixed intervals are named as a bad setting', async () => {
  const team = await server.createTeam({ plan: 'free' });
  stripe.intervals.price_pro = 'year';
  const { status, body } = await team.post('/billing/checkout', { price: 'price_pro' });
  stripe.intervals = {};
  expect([status, body.message]).toEqual([503, expect.stringContaining('STRIPE_CREDITS_PRICE')]);
});

test('a metered plan has no quota, and reports each submission once', async () => {
  const team = await server.createTeam({ plan: 'free' });
  const form = await team.createForm();
  const submit = (json) => send(`${server.url}/f/${form.public_id}`, { json });
  await submit({ message: 'Before the subscription' });
  const { subscription } = await subscribe('price_use', team);
  await submit({ message: 'One' });
  await submit({ message: 'Two' });
  await submit({ message: 'Spam', _gotcha: 'x' });
  expect((await team.get('/team/usage')).body.data.limits.submissions_per_month).toBeNull();

  failOnce('/v1/billing/meter_events');
  await tidy();
  await eventually(async () => expect(await server.sql('SELECT lane FROM jobs')).toEqual([]));
  await tidy();
  expect(reported(subscription, 'submissions')).toEqual([2]);
  await submit({ message: 'Three' });
  await stripe.announce(server, subscription, 'canceled');
  expect(reported(subscription, 'submissions')).toEqual([2, 1]);
  expect((await team.get('/team/usage')).body.data.limits.submissions_per_month).toBe(1000);
});

test("the operator's change of plan keeps a metered quota lifted", async () => {
  const { team } = await subscribe('price_use');
  for (const options of [{}, { plan: 'pro' }]) {
    await updateTeam(server.runtime, options, team.id);
    expect((await team.get('/team/usage')).body.data.limits.submissions_per_month).toBeNull();
  }
});

test("a subscriber's next team is free, also with sign-up closed", async () => {
  const closed = await startTestServer(stripe.environment);
  const { user } = await closed.createTeam({ plan: 'pro' });
  const made = await closed.api(undefined, await cookieFor(closed, user)).post('/teams', { name: 'Next' });
  expect(made.body.data.plan).toBe('free');
  await closed.stop();
});

test('credits past the allowance are allowed and metered', async () => {
  const { team, subscription } = await subscribe();
  const form = await team.createForm();
  await server.sql(`INSERT INTO credit_usage VALUES ($1, $2, 499)`, [
    team.id,
    new Date().toISOString().slice(0, 7),
  ]);
  expect((await team.get('/me')).headers).not.toHaveProperty('x-formhold-metered');
  for (const message of ['Guten Tag', 'Gute Nacht', 'Danke']) {
    const { id } = (await send(`${server.url}/f/${form.public_id}`, { json: { message } })).body;
    const { status, headers } = await team.post(`/forms/${form.id}/submissions/${id}/analyze-spam`, {});
    expect([status, headers['x-formhold-metered']]).toEqual([200, 'true']);
    expect(headers['access-control-expose-headers']).toContain('X-Formhold-Metered');
  }
  await tidy();
  expect([reported(subscription, 'credits'), reported(subscription, 'submissions')]).toEqual([[2], []]);
});

test('a form without an account is paid for, lapses, returns and is cancelled', async () => {
  const email = 'owner@shop.example';
  await send(`${server.url}/setup`, { json: { email, domain: 'shop.example', handler_id: 'the-shop' } });
  await send(linkIn((await mailsTo(server, email))[0]));
  let count = 0;
  const submit = async () => {
    const json = { message: `Order ${++count}.` };
    const from = { headers: { origin: 'https://shop.example' }, localAddress: `127.0.2.${count}` };
    expect((await send(`${server.url}/submit/the-shop`, { json, ...from })).status).toBe(200);
  };
  const state = async () => {
    const mailed = (await mailsWith(email, 'Order ')).map(({ text }) => /Order (\d)/.exec(text)[1]);
    return [(await send(`${server.url}/setup/the-shop`)).body.status, mailed.sort().join('')];
  };
  const cancel = () => send(`${server.url}/cancel/the-shop`, { method: 'POST' });
  while (count < 5) await submit().then(() => jobsDone(server));
  expect(await state()).toEqual(['queuing', '123']);
  expect((await cancel()).status).toBe(404);

  const payLink = linkIn((await mailsWith(email, '/pay/'))[0]);
  expect((await send(payLink)).text).toMatch(/sends no mail yet.*Continue to payment/s);
  expect((await send(`${payLink}0`, { form: {} })).status).toBe(404);
  expect((await send(payLink, { form: {} })).headers.location).toBe(stripe.checkouts.at(-1).url);
  const subscription = stripe.pay();
  await stripe.deliver(server, await stripe.announce(server, subscription));
  expect(await state()).toEqual(['live', '12345']);
  await stripe.announce(server, subscription, 'unpaid');
  await submit();
  expect(await state()).toEqual(['suspended', '12345']);
  await stripe.announce(server, subscription, 'active');
  await stripe.announce(server, subscription, 'active');
  expect(await state()).toEqual(['live', '123456']);

  for (const status of [200, 200, 200, 429]) expect((await cancel()).status).toBe(status);
  const cancelLink = linkIn((await mailsWith(email, '/cancel/confirm/'))[0]);
  expect((await send(cancelLink)).text).toContain('End the subscription');
  expect((await send(`${cancelLink}0`, { form: {} })).status).toBe(404);
  expect(subscription.cancel_at_period_end).toBe(false);
  subscription.schedule = 'sub_sched_cancelled';
  expect((await send(cancelLink, { form: {}, headers: BROWSER })).text).toContain('2031-01-01');
  expect(subscription.cancel_at_period_end).toBe(true);
  expect(await state()).toEqual(['live', '123456']);
}, 60_000);

test.each([
  [{ STRIPE_WEBHOOK_SECRET: '' }, 'STRIPE_WEBHOOK_SECRET must be set'],
  [{ STRIPE_PRICES: 'price_1=gold' }, 'STRIPE_PRICES must be a list'],
  [{ STRIPE_SETUP_PRICE: 'price_other' }, 'STRIPE_SETUP_PRICE must be one of'],
])('%j stops the start', (settings, message) => {
  expect(() => new Settings({ ...stripe.environment, ...settings })).toThrow(message);
});

test('with billing off the routes are absent and the SDK is not loaded', async () => {
  const folder = scratchFolder();
  const [hooks, preload, loaded] = ['hooks.mjs', 'preload.mjs', 'loaded'].map((name) => join(folder, name));
  writeFileSync(
    hooks,
    `import { appendFileSync } from 'node:fs';
     export const load = (url, context, next) => (appendFileSync(${JSON.stringify(loaded)}, url + '\\n'), next(url, context));`,
  );
  writeFileSync(preload, `import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);`);
  const environment = { DATA_DIR: scratchFolder(), DATABASE_URL: await scratchDatabase() };
  const plain = await startTestServer(environment);
  const team = await plain.createTeam();
  expect((await team.get('/me')).body.data.features.billing).toBe(false);
  const answers = await Promise.all([
    team.get('/billing'),
    team.post('/billing/checkout', { price: 'price_pro' }),
    team.post('/billing/portal'),
    ...['/stripe/webhook', '/pay/a', '/cancel/a', '/cancel/confirm/a'].map((path) =>
      send(plain.url + path, { json: {} }),
    ),
  ]);
  expect(answers.map(({ status }) => status)).toEqual(Array(7).fill(404));

  await spawnServer({ ...environment, NODE_OPTIONS: `--import=${preload}` });
  expect(readFileSync(loaded, 'utf8')).toContain('/billing/stripe-gateway.js');
  expect(readFileSync(loaded, 'utf8')).not.toContain('/node_modules/stripe/');
}, 60_000);
