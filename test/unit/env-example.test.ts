import { readFileSync } from 'node:fs';
import { parse } from 'dotenv';
import { Settings } from '../../src/platform/config/settings.js';

const text = readFileSync('.env.example', 'utf8');
const shown = parse(text.replace(/^# (?=[A-Z0-9_]+=)/gm, ''));

// The other settings of a service are read only once it is on.
const SERVICES_ON = {
  S3_BUCKET: 'formhold',
  S3_ACCESS_KEY_ID: 'id',
  S3_SECRET_ACCESS_KEY: 'secret',
  OIDC_ISSUER: 'https://id.example.com',
  OIDC_CLIENT_ID: 'formhold',
  OIDC_CLIENT_SECRET: 'secret',
  AI_BASE_URL: 'https://model.example.com',
  AI_MODEL: 'small',
  STRIPE_SECRET_KEY: 'key',
  STRIPE_WEBHOOK_SECRET: 'secret',
  STRIPE_PRICES: 'price_1=pro',
};

test('a copy of .env.example sets nothing', () => {
  expect(parse(text)).toEqual({});
});

test('it has exactly the settings that the server and the Compose file read', () => {
  const read = new Set();
  new Settings(new Proxy(SERVICES_ON, { get: (values, name) => (read.add(name), values[name]) }));
  for (const [, name] of readFileSync('docker-compose.yml', 'utf8').matchAll(/\$\{(\w+)/g)) read.add(name);
  expect(Object.keys(shown).sort()).toEqual([...read].sort());
});

test.each([
  ['off', {}],
  ['on', SERVICES_ON],
])('each value is the default, with the optional services %s', (_, services) => {
  expect(new Settings({ ...shown, ...services })).toEqual(new Settings(services));
});
