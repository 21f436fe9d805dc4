import { join } from 'node:path';
import { Client, StreamableHTTPClientTransport, UnauthorizedError } from '@modelcontextprotocol/client';
import { expectAccessible } from '../support/axe.js';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { serveSite } from '../support/loopback.js';
import { cookieFor } from '../support/members.js';
import { startTestServer } from '../support/server.js';

describeInBrowser('a chat client that is given only the URL', () => {
  test('registers, gets consent, calls tools, refreshes, and is disconnected', async () => {
    const server = await startTestServer();
    const team = await server.createTeam();
    const form = await team.createForm();
    const redirectUrl = `${await serveSite({ '/callback': 'Connected' })}/callback`;
    const kept = {};
    const authProvider = {
      redirectUrl,
      clientMetadata: {
        client_name: '<b>Chat</b>',
        redirect_uris: [redirectUrl],
        token_endpoint_auth_method: 'none',
      },
      clientInformation: () => kept.client,
      saveClientInformation: (client) => void (kept.client = client),
      tokens: () => kept.tokens,
      saveTokens: (tokens) => void (kept.tokens = tokens),
      codeVerifier: () => kept.verifier,
      saveCodeVerifier: (verifier) => void (kept.verifier = verifier),
      discoveryState: () => kept.discovery,
      saveDiscoveryState: (discovery) => void (kept.discovery = discovery),
      redirectToAuthorization: (url) => void (kept.url = url.href),
    };
    const newTransport = () =>
      new StreamableHTTPClientTransport(new URL(`${server.url}/mcp`), { authProvider });
    const newClient = () => new Client({ name: 'chat', version: '1.0.0' });
    const transport = newTransport();
    await expect(newClient().connect(transport)).rejects.toThrow(UnauthorizedError);

    const page = await (await launchBrowser()).newPage({ viewport: { width: 800, height: 900 } });
    await page.goto(kept.url);
    const signIn = new URL(page.url());
    expect(signIn.pathname).toBe('/app/sign-in');
    const [name, value] = (await cookieFor(server, team.user)).cookie.split('=');
    await page.context().addCookies([{ name, value, url: server.url }]);
    await page.goto(server.url + signIn.searchParams.get('next'));
    expect(await page.textContent('h1')).toBe('Connect <b>Chat</b> to Formhold?');
    expect(await page.textContent('.host strong')).toBe(new URL(redirectUrl).host);
    await expectAccessible(page);
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: join(process.env.SCREENSHOTS, 'consent.png') });
    await page.getByLabel('Create and change forms').uncheck();
    await page.getByRole('button', { name: 'Allow' }).click();
    await page.waitForURL(`${redirectUrl}?*`);
    await transport.finishAuth(new URL(page.url()).searchParams);

    const client = newClient();
    await client.connect(newTransport());
    const tools = (await client.listTools()).tools.map((tool) => tool.name);
    expect(tools).toContain('create_webhook');
    expect(tools).not.toContain('create_form');
    const listForms = async () =>
      JSON.stringify(await client.callTool({ name: 'list_forms', arguments: {} }));
    expect(await listForms()).toContain(form.id);

    const { refresh_token } = kept.tokens;
    kept.tokens.access_token = 'expired';
    expect(await listForms()).toContain(form.id);
    expect(kept.tokens.refresh_token).not.toBe(refresh_token);

    await page.goto(kept.url);
    expect(page.url()).toContain('/oauth/consent/');

    const [grant] = (await team.get('/grants')).body.data;
    expect(grant.last_used_at).not.toBeNull();
    await team.delete(`/grants/${grant.id}`);
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    await expect(listForms()).rejects.toThrow();
    expect(warn.mock.calls).toEqual([[expect.stringContaining('invalid_grant')]]);
    warn.mockRestore();
    await client.close();
  });
});
