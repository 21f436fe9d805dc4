import { randomUUID } from 'node:crypto';
import Stripe from 'stripe';
import { send } from './http.js';
import { jobsDone } from './mail.js';
import { startReceiver } from './receiver.js';

const SECRET = 'whsec_stand_in';
const newId = (prefix) => `${prefix}_${randomUUID().replaceAll('-', '')}`;
const refusal = (message) => ({ error: { type: 'invalid_request_error', message } });
export const PERIOD_END = '2031-01-01T00:00:00.000Z';

/** The part of Stripe's API that Formhold calls. `beforeAnswer(path)` may delay an answer, or return a status to lose it. */
export async function startStripe() {
  const stripe = { subscriptions: [], checkouts: [], meterEvents: [], beforeAnswer: () => undefined };
  /** Customers who exist only in the other mode, which is the value; and each price's interval, by default a month. */
  Object.assign(stripe, { elsewhere: {}, intervals: {}, declines: false });
  const pricesIn = (input) =>
    Object.keys(input).flatMap((key) => (key.endsWith('[price]') ? input[key] : []));
  const itemOf = (id) => ({
    id: newId('si'),
    price: { id },
    current_period_end: Date.parse(PERIOD_END) / 1000,
  });
  const update = (subscription, input) => {
    if (input.cancel_at_period_end)
      return subscription.schedule
        ? refusal(
            'The subscription is managed by the subscription schedule. Please update the schedule instead.',
          )
        : Object.assign(subscription, { cancel_at_period_end: true });
    if (pricesIn(input).length === 0) return Object.assign(subscription, { status: 'canceled' });
    if (stripe.declines && input.payment_behavior === 'error_if_incomplete')
      return { error: { type: 'card_error', message: 'Your card was declined.' } };
    const isDeleted = ({ id }) =>
      Object.keys(input).some(
        (key) => input[key] === id && input[key.replace('[id]', '[deleted]')] === 'true',
      );
    subscription.items.data = [
      ...subscription.items.data.filter((item) => !isDeleted(item)),
      ...pricesIn(input).map(itemOf),
    ];
    return subscription;
  };
  const act = (path, input) => {
    const id = path.split('/').find((part) => /^(sub|cs)_/.test(part));
    const mode = stripe.elsewhere[input.customer];
    if (mode === 'another account') return refusal(`No such customer: '${input.customer}'`);
    if (mode)
      return refusal(`No such customer: '${input.customer}'; a similar object exists in ${mode} mode.`);
    if (new Set(pricesIn(input).map((price) => stripe.intervals[price])).size > 1)
      return refusal('Checkout does not support multiple prices with different billing intervals.');
    if (path.endsWith('/release'))
      return Object.assign(
        stripe.subscriptions.find(({ schedule }) => schedule === id),
        { schedule: null },
      );
    if (path === '/v1/customers') return { id: newId('cus') };
    if (path === '/v1/billing_portal/sessions') return { url: `${url}/portal/${input.customer}` };
    if (path === '/v1/checkout/sessions') {
      stripe.checkouts.push({ ...input, id: newId('cs'), url: `${url}/checkout/${stripe.checkouts.length}` });
      return stripe.checkouts.at(-1);
    }
    if (path.endsWith('/expire'))
      return Object.assign(
        stripe.checkouts.find((one) => one.id === id),
        { status: 'expired' },
      );
    if (path === '/v1/subscriptions')
      return { data: stripe.subscriptions.filter(({ customer }) => customer === input.customer) };
    if (path.startsWith('/v1/subscriptions/'))
      return update(
        stripe.subscriptions.find((one) => one.id === id),
        input,
      );
    if (path !== '/v1/billing/meter_events') return refusal('Unrecognized request URL');
    if (stripe.meterEvents.some(({ identifier }) => identifier === input.identifier))
      return refusal(`An event already exists with identifier ${input.identifier}.`);
    stripe.meterEvents.push(input);
    return input;
  };
  const { url, requests } = await startReceiver(async (request, response) => {
    const [path, query] = request.url.split('?');
    const answer = structuredClone(act(path, Object.fromEntries(new URLSearchParams(query ?? request.text))));
    const failure = await stripe.beforeAnswer(path);
    response.writeHead(failure ?? (answer.error ? (answer.error.type === 'card_error' ? 402 : 400) : 200), {
      'content-type': 'application/json',
    });
    response.end(JSON.stringify(failure ? { error: { type: 'api_error' } } : answer));
  });

  return Object.assign(stripe, {
    url,
    requests,
    environment: {
      STRIPE_API_URL: url,
      STRIPE_SECRET_KEY: 'sk_test_stand_in',
      STRIPE_WEBHOOK_SECRET: SECRET,
      STRIPE_PRICES: 'price_pro=pro,price_use=team:metered',
      STRIPE_CREDITS_PRICE: 'price_credits',
    },
    /** Completes the latest checkout. */
    pay(status = 'active') {
      const checkout = stripe.checkouts.at(-1);
      const data = pricesIn(checkout).map(itemOf);
      const { customer } = checkout;
      const created = stripe.subscriptions.length;
      stripe.subscriptions.push({
        id: newId('sub'),
        customer,
        status,
        created,
        cancel_at_period_end: false,
        items: { data },
      });
      return stripe.subscriptions.at(-1);
    },
    eventOf: (subscription) =>
      JSON.stringify(
        { id: newId('evt'), type: 'customer.subscription.updated', data: { object: subscription } },
        null,
        2,
      ),
    deliver: (server, payload, signing = {}) =>
      send(`${server.url}/stripe/webhook`, {
        body: payload,
        headers: {
          'content-type': 'application/json',
          'stripe-signature': Stripe.webhooks.generateTestHeaderString({
            payload,
            secret: SECRET,
            ...signing,
          }),
        },
      }),
    /** Changes the subscription, tells the server, and waits for the effect. Returns the event. */
    async announce(server, subscription, status = subscription.status) {
      const event = stripe.eventOf(Object.assign(subscription, { status }));
      expect((await stripe.deliver(server, event)).status).toBe(200);
      await jobsDone(server);
      return event;
    },
  });
}
