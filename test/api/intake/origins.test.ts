import fc from 'fast-check';
import { isHostAllowed, normaliseDomain } from '../../../src/forms/domains.js';
import { PUBLIC_DOORS } from '../../support/doors.js';
import { BROWSER, send } from '../../support/http.js';
import { startTestServer } from '../../support/server.js';

let server, team;
beforeAll(async () => {
  server = await startTestServer();
  team = await server.createTeam();
});

const json = { message: 'Hello' };

describe('allowed domains', () => {
  test.each([
    [[], {}, true],
    [[], { origin: 'null' }, true],
    [['example.com'], { origin: 'https://example.com' }, true],
    [['example.com'], { origin: 'http://www.example.com:8080' }, true],
    [['https://www.Example.com/contact?a=1'], { origin: 'https://example.com' }, true],
    [['bücher.de'], { origin: 'https://xn--bcher-kva.de' }, true],
    [['example.com'], { referer: 'https://example.com/contact' }, true],
    [['example.com'], { origin: 'null', referer: 'https://example.com/contact' }, true],
    [['*.example.com'], { origin: 'https://a.b.example.com' }, true],
    [['example.com'], { origin: 'http://localhost:5173' }, true],
    [['example.com'], { origin: 'https://example.com.other.test' }, false],
    [['example.com'], { origin: 'https://notexample.com' }, false],
    [['example.com'], { origin: 'https://shop.example.com' }, false],
    [['*.example.com'], { origin: 'https://notexample.com' }, false],
    [['example.com'], { origin: 'https://other.test', referer: 'https://example.com/' }, false],
    [['example.com'], { origin: 'null' }, false],
    [['example.com'], {}, false],
  ])('%j with %j: %s', async (allowed_domains, headers, accepted) => {
    const form = await team.createForm({ allowed_domains });
    for (const [door, post] of Object.entries(PUBLIC_DOORS)) {
      const answer = await post(form, { json, headers });
      expect([door, answer.status, answer.body.error]).toEqual(
        accepted ? [door, 200, undefined] : [door, 403, 'origin_not_allowed'],
      );
    }
    expect(await team.stored(form)).toHaveLength(accepted ? 3 : 0);
  });

  test('localhost can be refused, by name, while our own pages always pass', async () => {
    const form = await team.createForm({ allowed_domains: ['example.com'], allow_localhost: false });
    const refused = await send(form.endpoint, { json, headers: { origin: 'http://127.0.0.1:1' } });
    expect(refused.body.message).toContain('http://127.0.0.1:1');
    expect((await send(form.endpoint, { json, headers: { origin: server.url } })).status).toBe(200);
  });

  test('a token skips the check', async () => {
    const form = await team.createForm({ allowed_domains: ['example.com'] });
    expect((await team.post(`/forms/${form.id}/submissions`, json)).status).toBe(201);
  });

  test('every spelling of a domain allows it, and no look-alike', () => {
    const spelling = fc.constantFrom(
      (d) => d,
      (d) => `HTTPS://${d.toUpperCase()}/a`,
      (d) => ` www.${d}.:443 `,
    );
    fc.assert(
      fc.property(fc.domain(), spelling, (domain, spell) => {
        fc.pre(URL.canParse(`http://${domain}`));
        const rules = { allowed_domains: [normaliseDomain(spell(domain))], allow_localhost: false };
        expect(normaliseDomain(rules.allowed_domains[0])).toBe(rules.allowed_domains[0]);
        expect([domain, `x${domain}`, `${domain}.test`].map((host) => isHostAllowed(rules, host))).toEqual([
          true,
          false,
          false,
        ]);
      }),
      { seed: 1 },
    );
  });
});

describe('redirects', () => {
  const page = { referer: 'https://example.com/contact', origin: 'https://example.com' };
  const redirect_url = 'https://example.com/default';

  test.each([
    [{}, { _next: '/thanks?a=1&b=2' }, page, 'https://example.com/thanks?a=1&b=2'],
    [
      {},
      { _next: 'thanks.html' },
      { referer: 'https://example.com/a/b.html' },
      'https://example.com/a/thanks.html',
    ],
    [{}, { _redirect: ' /thanks ' }, { origin: page.origin }, 'https://example.com/thanks'],
    [{}, { _next: 'https://other.test/danke schön' }, page, 'https://other.test/danke%20sch%C3%B6n'],
    [{}, { _next: 'https://other.test/a\r\nSet-Cookie:a' }, page, 'https://other.test/aSet-Cookie:a'],
    [{ redirect_url }, {}, page, redirect_url],
    [{ redirect_url: '/default' }, { _next: '' }, page, redirect_url],
    [{ redirect_url }, { _next: 'javascript:alert(1)' }, page, redirect_url],
    [{ redirect_url }, { _next: '/thanks' }, {}, redirect_url],
    [
      { redirect_url, allowed_domains: ['example.com'] },
      { _next: '/ours' },
      page,
      'https://example.com/ours',
    ],
    [{ redirect_url, allowed_domains: ['example.com'] }, { _next: '//other.test/' }, page, redirect_url],
    [
      { redirect_url, allowed_domains: ['example.com'] },
      { _next: 'https://example.com@other.test/' },
      page,
      redirect_url,
    ],
  ])('%j with %j', async (settings, control, headers, expected) => {
    const target = await team.createForm(settings);
    const form = { ...json, ...control };
    for (const [door, post] of Object.entries(PUBLIC_DOORS)) {
      const answer = await post(target, { form, headers: { ...headers, ...BROWSER } });
      expect([door, answer.status, answer.headers.location]).toEqual([
        door,
        door === '/api/submit' ? 302 : 303,
        expected,
      ]);
    }
    expect((await send(target.endpoint, { form, headers })).body.next).toBe(expected);
  });
});

describe("the client's address", () => {
  const nodes = new Map();

  test.each([
    [undefined, '203.0.113.7', '127.0.0.1'],
    ['1', '203.0.113.7:5123', '203.0.113.7'],
    ['1', '::ffff:203.0.113.7', '203.0.113.7'],
    ['1', '[2001:DB8:0::1]:443', '2001:db8::1'],
    ['1', '198.51.100.1, 203.0.113.7', '203.0.113.7'],
    ['1', 'unknown', '127.0.0.1'],
    ['127.0.0.1, 192.0.2.0/24', '198.51.100.1, 203.0.113.7, 192.0.2.9:80', '203.0.113.7'],
    ['192.0.2.0/24', '203.0.113.7', '127.0.0.1'],
  ])('with TRUST_PROXY=%s and X-Forwarded-For: %s is %s', async (TRUST_PROXY, forwarded, expected) => {
    if (!nodes.has(TRUST_PROXY))
      nodes.set(TRUST_PROXY, await startTestServer({ ...server.environment, TRUST_PROXY }));
    const form = await team.createForm();
    await send(`${nodes.get(TRUST_PROXY).url}/f/${form.public_id}`, {
      json,
      headers: { 'x-forwarded-for': forwarded },
    });
    expect((await team.stored(form))[0].metadata.ip).toBe(expected);
  });

  test('is not kept with store_ip off', async () => {
    const form = await team.createForm({ store_ip: false });
    await send(form.endpoint, { json });
    expect((await team.stored(form))[0].metadata.ip).toBeNull();
  });
});
