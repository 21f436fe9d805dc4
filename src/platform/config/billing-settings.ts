import * as values from './setting-values.js';

const PAID_PLANS = ['pro', 'team', 'scale'] as const;

export interface Price {
  id: string;
  plan: (typeof PAID_PLANS)[number];
  /** Charged by submission, and so without a monthly quota. */
  metered: boolean;
}

export interface BillingSettings {
  secretKey: string;
  webhookSecret: string;
  prices: Price[];
  /** What the owner of a form without an account is offered. */
  setupPrice: Price;
  creditsPriceId: string | undefined;
  meters: { submissions: string; credits: string };
  apiUrl: string;
}

const NEEDED = ['STRIPE_SECRET_KEY', 'STRIPE_WEBHOOK_SECRET', 'STRIPE_PRICES'];

const priceList: values.Parser<Price[]> = (text) => {
  const prices = values.listItems(text).map((item) => {
    const [, id, name, kind] = /^([\w-]+)=(\w+)(?::(flat|metered))?$/.exec(item) ?? [];
    const plan = PAID_PLANS.find((paid) => paid === name);
    if (!id || !plan)
      throw new Error(
        `must be a list such as price_1=pro,price_2=team:metered, with the plans ${PAID_PLANS.join(', ')}`,
      );
    return { id, plan, metered: kind === 'metered' };
  });
  if (prices.length === 0 || new Set(prices.map(({ id }) => id)).size < prices.length)
    throw new Error('must name at least one price, and each only once');
  return prices;
};

/** Undefined when billing is off, or when `problems` says why it cannot be on. */
export function readBillingSettings(read: values.Read, problems: string[]): BillingSettings | undefined {
  const missing = NEEDED.filter((name) => !read(name, values.anyText));
  if (missing.length === NEEDED.length) return undefined;
  problems.push(...missing.map((name) => `${name} must be set to use billing`));
  const prices = read('STRIPE_PRICES', priceList);
  if (!prices) return undefined;
  const listedPrice: values.Parser<Price> = (text) => {
    const price = prices.find(({ id }) => id === text);
    if (!price) throw new Error('must be one of the prices in STRIPE_PRICES');
    return price;
  };
  return {
    secretKey: read('STRIPE_SECRET_KEY', values.anyText) ?? '',
    webhookSecret: read('STRIPE_WEBHOOK_SECRET', values.anyText) ?? '',
    prices,
    setupPrice: read('STRIPE_SETUP_PRICE', listedPrice) ?? prices[0]!,
    creditsPriceId: read('STRIPE_CREDITS_PRICE', values.anyText),
    meters: {
      submissions: read('STRIPE_SUBMISSIONS_METER', values.anyText) ?? 'formhold_submissions',
      credits: read('STRIPE_CREDITS_METER', values.anyText) ?? 'formhold_credits',
    },
    apiUrl: read('STRIPE_API_URL', values.origin) ?? 'https://api.stripe.com',
  };
}
