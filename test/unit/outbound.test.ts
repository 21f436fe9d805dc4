import fc from 'fast-check';
import { addressRanges } from '../../src/platform/config/setting-values.js';
import { Settings } from '../../src/platform/config/settings.js';
import { refuseAddress } from '../../src/platform/outbound/address-guard.js';
import { refuseUrl } from '../../src/platform/outbound/destination.js';
import { exchange } from '../../src/platform/outbound/exchange.js';
import { createGuardedAgent } from '../../src/platform/outbound/guarded-agent.js';
import { Outbound } from '../../src/platform/outbound/outbound.js';
import { startReceiver } from '../support/receiver.js';
import { atEnd, eventually } from '../support/scratch.js';

const stubGuard = (addresses = [], allow = '') => ({
  allowed: addressRanges(allow),
  resolve: async () => addresses,
});

function outboundWith(OUTBOUND_ALLOW = '127.0.0.1') {
  const outbound = new Outbound(new Settings({ OUTBOUND_ALLOW }));
  atEnd(() => outbound.onApplicationShutdown());
  return outbound;
}

describe('the address check, which opens no socket', () => {
  it.each(
    `0.0.0.0 127.0.0.1 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 192.0.0.8 192.0.2.1 198.18.0.1
     198.51.100.1 203.0.113.1 224.0.0.1 240.0.0.1 255.255.255.255 :: ::1 fe80::1 fec0::1 fd00::1 ff02::1 2001:db8::1
     3fff::1 ::ffff:10.0.0.1 ::a00:1 64:ff9b::a00:1 64:ff9b:1::1 2002:a00:1:: 2001::1`.split(/\s+/),
  )('refuses %s, as a literal and as a DNS answer', async (address) => {
    const host = address.includes(':') ? `[${address}]` : address;
    expect(await refuseUrl(`https://${host}/`, stubGuard())).toMatch(/not public/);
    expect(await refuseUrl('https://hook.test/', stubGuard([address]))).toMatch(/not public/);
  });

  it.each([
    ['https://hook.test/', ['93.184.216.34'], '', null],
    ['https://hook.test/', ['2606:2800::1'], '', null],
    ['https://hook.test/', [], '', null],
    ['http://hook.test/', ['10.0.0.5'], '10.0.0.0/24', null],
    ['http://hook.test/', ['10.0.1.5'], '10.0.0.0/24', /must use https/],
    ['http://hook.test/', ['93.184.216.34'], '', /must use https/],
    ['http://hook.test/', [], '10.0.0.0/24', /must use https/],
    ['https://2130706433/', [], '', /not public/],
    ['https://0x7f.1/', [], '', /not public/],
    ['ftp://hook.test/', [], '', /start with https/],
    ['hook.test/path', [], '', /start with https/],
  ])('judges %s at %j with the allow-list "%s"', async (url, addresses, allow, expected) => {
    expect(await refuseUrl(url, stubGuard(addresses, allow))).toEqual(
      expected && expect.stringMatching(expected),
    );
  });

  it('refuses every IPv4 address that is wrapped in IPv6', () => {
    const wrapped = fc.tuple(fc.constantFrom('::ffff:', '64:ff9b::', '::'), fc.ipV4());
    fc.assert(
      fc.property(wrapped, (parts) => refuseAddress(parts.join(''), 'https:', []) !== null),
      { seed: 1 },
    );
  });
});

describe('sending', () => {
  it("posts UTF-8 with a User-Agent and the URL's credentials, and keeps connections", async () => {
    const ports = new Set();
    const receiver = await startReceiver((_, response) => {
      ports.add(response.socket.remotePort);
      response.writeHead(201, { 'X-Seen': 'yes' }).end('ok');
    });
    const outbound = outboundWith();
    const url = `${receiver.url.replace('//', '//ada:p%40ss@')}/in?a=1`;
    for (let call = 0; call < 10; call++) {
      expect(await outbound.send({ url, body: '🎉' })).toMatchObject({
        status: 201,
        headers: { 'x-seen': 'yes' },
        body: 'ok',
        error: null,
      });
    }
    expect(receiver.requests[0]).toMatchObject({
      url: '/in?a=1',
      text: '🎉',
      headers: {
        'content-length': '4',
        'user-agent': 'Formhold',
        authorization: `Basic ${btoa('ada:p@ss')}`,
      },
    });
    expect(ports.size).toBeLessThanOrEqual(2);
  });

  it('does not dial a literal address outside the allow-list', async () => {
    const receiver = await startReceiver();
    const answer = await outboundWith('').send({ url: receiver.url });
    expect(answer).toMatchObject({ status: null, error: expect.stringContaining('OUTBOUND_ALLOW') });
    expect(receiver.requests).toEqual([]);
  });

  it.each([
    ['http', '127.0.0.1', { status: 200 }, 1],
    ['http', '', { error: expect.stringMatching(/must use https/) }, 0],
    ['https', '', { error: expect.stringMatching(/not public/) }, 0],
  ])(
    'checks what a name resolves to when dialling (%s, allow-list "%s")',
    async (scheme, allow, expected, count) => {
      const receiver = await startReceiver();
      const agent = await createGuardedAgent(stubGuard(['127.0.0.1'], allow));
      atEnd(() => agent.destroy());
      expect(
        await exchange(agent, { url: `${scheme}://hook.test:${new URL(receiver.url).port}` }),
      ).toMatchObject(expected);
      expect(receiver.requests).toHaveLength(count);
    },
  );

  it('counts a slow resolver against the time-out', async () => {
    const agent = await createGuardedAgent({ allowed: [], resolve: () => new Promise(() => {}) });
    atEnd(() => agent.destroy());
    expect((await exchange(agent, { url: 'https://hook.test/', timeoutMs: 20 })).error).toMatch(/Timed out/);
  });

  it('follows no redirect', async () => {
    const receiver = await startReceiver((_, response) =>
      response.writeHead(307, { location: '/next' }).end(),
    );
    expect((await outboundWith().send({ url: receiver.url })).status).toBe(307);
    expect(receiver.requests).toHaveLength(1);
  });

  it.each([
    ['never answers', () => {}, { status: null, error: expect.stringMatching(/Timed out/) }],
    ['hangs in its body', (response) => response.write('par'), { status: 200, body: 'par', error: null }],
    ['hangs up', (response) => response.destroy(), { status: null, error: expect.stringMatching(/closed/) }],
    [
      'speaks no HTTP',
      (response) => response.socket.end('hello\r\n'),
      { status: null, error: expect.any(String) },
    ],
    ['sends binary', (response) => response.end(Buffer.from([97, 0, 255, 98])), { body: 'a\uFFFD\uFFFDb' }],
  ])('copes with a receiver that %s', async (_, respond, expected) => {
    const receiver = await startReceiver((__, response) => respond(response));
    const answer = await outboundWith().send({ url: `${receiver.url}/secret?key=secret`, timeoutMs: 1000 });
    expect(answer).toMatchObject(expected);
    expect(JSON.stringify(answer)).not.toContain('secret');
  });

  it('hangs up after 4 KB, and cuts no character', async () => {
    let closed = false;
    const receiver = await startReceiver((_, response) =>
      response.on('close', () => (closed = true)).write('日'.repeat(9000)),
    );
    expect(await outboundWith().send({ url: receiver.url })).toMatchObject({
      status: 200,
      body: '日'.repeat(1365),
    });
    await eventually(() => expect(closed).toBe(true));
  });

  it('reports a bad URL, a bad header and a shutdown without throwing', async () => {
    const { url, requests } = await startReceiver();
    const outbound = outboundWith();
    expect((await outbound.send({ url: 'nothing' })).error).toMatch(/https/);
    expect((await outbound.send({ url, headers: { a: 'b\r\nc: d' } })).error).toMatch(/header/);
    await outbound.onApplicationShutdown();
    expect((await outbound.send({ url })).error).toMatch(/shutting down/);
    expect(requests).toEqual([]);
  });
});
