import { execFile } from 'node:child_process';
import { readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { BROWSER, formData, send } from '../support/http.js';
import { cookieFor } from '../support/members.js';
import { authorizeQuery, REDIRECT, register } from '../support/oauth.js';
import { describeWithCaddy, describeWithNginx, startCaddy, startNginx } from '../support/proxies.js';
import { routesOf } from '../support/routes.js';
import { scratchFolder } from '../support/scratch.js';
import { startTestServer } from '../support/server.js';

const PUBLIC_URL = 'https://forms.example.com';
const LONGEST_ORIGIN = `https://${'a'.repeat(249)}.com:65535`;
let server, team;

beforeAll(async () => {
  server = await startTestServer({ PUBLIC_URL, TRUST_PROXY: '1' });
  team = await server.createTeam();
});

/** Where an answer sends a browser or htmx, by a header or by a refresh. */
const targetOf = ({ headers, text }) =>
  headers.location ??
  headers['hx-redirect'] ??
  /<meta http-equiv="refresh" content="0;url=([^"]*)"/.exec(text)?.[1].replaceAll('&amp;', '&');

async function expectOwnAddress(through) {
  const form = await team.createForm({ store_ip: true });
  const options = {
    json: { a: 'Grüße' },
    headers: { 'x-forwarded-for': '203.0.113.9' },
    localAddress: '127.0.0.2',
  };
  expect((await through(`/f/${form.public_id}`, options)).status).toBe(200);
  expect(await server.sql('SELECT ip, payload FROM submissions WHERE form_id = $1', [form.id])).toEqual([
    { ip: '127.0.0.2', payload: { a: 'Grüße' } },
  ]);
}

describeWithNginx('behind nginx', () => {
  let nginx;
  const through = (path, options) =>
    send(nginx.url + path.replace(PUBLIC_URL, ''), { ...options, ca: nginx.ca });
  beforeAll(async () => {
    nginx = await startNginx(server);
  });

  test("a post arrives with the visitor's own address", () => expectOwnAddress(through));

  test('plain HTTP leads to HTTPS, and keeps the method', async () => {
    const answer = await send(`${nginx.plainUrl}/f/contact`, { form: { a: '1' } });
    expect([answer.status, answer.headers.location]).toEqual([308, `${PUBLIC_URL}/f/contact`]);
  });

  test.each([
    ['/f/ID', BROWSER, 303],
    ['/p/ID', BROWSER, 303],
    ['/submit/ID', BROWSER, 303],
    ['/api/submit', BROWSER, 302],
    ['/f/ID', { 'hx-request': 'true' }, 200],
    ['/api/submit', { 'hx-request': 'true' }, 200],
  ])('%s with %j leads to a target of any allowed length', async (path, headers, usualStatus) => {
    const { public_id } = await team.createForm({ schema: { fields: [{ name: 'a' }] } });
    const post = async (length) => {
      const _next = 'https://example.com/?a=1&b='.padEnd(length, 'x');
      const answer = await through(path.replace('ID', public_id), {
        form: { access_key: public_id, a: String(length), _next },
        headers: { ...headers, origin: LONGEST_ORIGIN },
      });
      expect([length, answer.status < 400, targetOf(answer) === _next]).toEqual([length, true, true]);
      return {
        status: answer.status,
        inHeader: 'location' in answer.headers || 'hx-redirect' in answer.headers,
      };
    };
    // Halving ends at the longest target that still goes in a header.
    let [inHeader, inPage] = [2000, 4000];
    expect(await post(inHeader)).toEqual({ status: usualStatus, inHeader: true });
    expect(await post(inPage)).toEqual({ status: 200, inHeader: false });
    while (inPage - inHeader > 1) {
      const length = (inHeader + inPage) >> 1;
      if ((await post(length)).inHeader) inHeader = length;
      else inPage = length;
    }
  });

  test('no public route echoes more than nginx takes', async () => {
    const { public_id } = await team.createForm();
    const long = 'x'.repeat(4500);
    const headers = { ...BROWSER, origin: `https://${long}`, 'access-control-request-headers': long };
    const routes = routesOf(server.app).filter(({ rule }) => rule.access === 'public');
    const others = ['/docs', '/docs/', '/api/v1/forms'].map((path) => ({ method: 'GET', path }));
    const refused = [];
    for (const route of [...routes, ...others]) {
      const path = `${route.path.replace(/:\w+|\{.*\}/g, public_id)}?next=/${long}`;
      for (const method of [route.method.replace('ALL', 'POST'), 'OPTIONS'])
        if ((await through(path, { method, headers })).status === 502)
          refused.push(`${method} ${route.path}`);
    }
    expect(routes.length).toBeGreaterThan(50);
    expect(refused).toEqual([]);
    expect((await through(`/f/${public_id}`, { method: 'OPTIONS', headers })).headers).toMatchObject({
      'access-control-allow-origin': '*',
      'access-control-allow-headers': '*, Authorization',
    });
  });

  test("an OAuth client's long state comes back to it", async () => {
    const state = 's'.repeat(3900);
    const { client_id } = (await register(server)).body;
    const started = await through(`/oauth/authorize?${authorizeQuery(client_id, { state })}`);
    const cookies = started.headers['set-cookie'].map((cookie) => cookie.split(';')[0]);
    const headers = {
      cookie: [...cookies, `__Host-${(await cookieFor(server, team.user)).cookie}`].join('; '),
    };
    const form = { decision: 'allow', team: team.id, abilities: 'forms:read' };
    const allowed = await through(targetOf(started), { form, headers });
    const back = new URL(targetOf(await through(targetOf(allowed), { headers })));
    expect(back.origin + back.pathname).toBe(REDIRECT);
    expect(Object.fromEntries(back.searchParams)).toMatchObject({ state, code: expect.any(String) });
  });

  test('a file of 100 MB with the longest name goes in and comes out', async () => {
    const form = await team.createForm();
    const [name, bytes] = ['語'.repeat(255), Buffer.alloc(100 << 20, 'file')];
    const multipart = formData([['cv', new File([bytes], name)]]);
    expect((await through(`/f/${form.public_id}`, { multipart })).status).toBe(200);
    const [{ files }] = await team.stored(form);
    const download = await through(files[0].signed_url);
    expect(download.headers['content-disposition']).toContain(encodeURIComponent(name));
    expect(download.bytes.equals(bytes)).toBe(true);
  }, 60_000);

  test("a file over the limit gets Formhold's own error", async () => {
    const form = await (await server.createTeam({ limits: { upload_mb: 1 } })).createForm();
    const multipart = formData([['cv', new File([Buffer.alloc(8 << 20)], 'cv')]]);
    expect((await through(`/f/${form.public_id}`, { multipart })).body.error).toBe('upload_too_large');
  });
});

describeWithCaddy('behind Caddy', () => {
  test("a post arrives with the visitor's own address", async () => {
    const { url } = await startCaddy(server);
    await expectOwnAddress((path, options) => send(url + path, options));
  });
});

// The script uses options of GNU's tools.
(process.platform === 'linux' ? test : test.skip)(
  'the nightly backup deletes old ones only after it succeeds',
  async () => {
    const { environment } = await startTestServer({ ROLE: 'api' });
    const folder = scratchFolder();
    const nightly = (day) => `nightly-2020-01-0${day}T030000Z.backup`;
    const before = ['mine.backup', nightly(1), nightly(2), nightly(3)];
    for (const name of [...before, `${nightly(4)}.0a1b2c3d.part`]) {
      writeFileSync(join(folder, name), '');
      utimesSync(join(folder, name), 0, 0);
    }
    const backUp = (keep, settings) =>
      promisify(execFile)('/bin/sh', [resolve('deploy/backup.sh'), folder, keep], {
        cwd: folder,
        env: { PATH: process.env.PATH, ...settings },
      });

    for (const keep of ['0', '2x', ''])
      await expect(backUp(keep, environment)).rejects.toMatchObject({ code: 2 });
    await expect(backUp('2', { DATA_DIR: scratchFolder() })).rejects.toMatchObject({ code: 1 });
    expect(readdirSync(folder).sort()).toEqual(before);
    await backUp('2', environment);
    expect(readdirSync(folder).sort()).toEqual([
      'mine.backup',
      nightly(3),
      expect.stringMatching(/^nightly-(?!2020).*Z\.backup$/),
    ]);
  },
  60_000,
);
