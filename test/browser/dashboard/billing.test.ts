import { describeInBrowser, launchBrowser } from '../../support/browser.js';
import { expectLoadingAndErrorStates, expectSoundScreen, openDashboard } from '../../support/dashboard.js';
import { startTestServer } from '../../support/server.js';
import { startStripe } from '../../support/stripe.js';

describeInBrowser('billing', () => {
  test('leads to Checkout, shows the subscription and opens the portal', async () => {
    const stripe = await startStripe();
    const server = await startTestServer(stripe.environment);
    const team = await server.createTeam({ plan: 'free' });
    const page = await openDashboard(await launchBrowser(), server, team.user, '/usage');
    await page.getByText('The team’s subscription sets the').waitFor();
    await page.getByRole('link', { name: 'Billing' }).click();
    await page.getByText('The team has no subscription').waitFor();
    await expectSoundScreen(page, 'billing-offers');
    await page.getByRole('button', { name: 'Choose Pro' }).click();
    await page.waitForURL(`${stripe.url}/checkout/0`);

    await stripe.announce(server, stripe.pay());
    await page.goto(stripe.checkouts[0].success_url);
    await page.getByRole('heading', { name: 'Pro plan' }).waitFor();
    await expectSoundScreen(page, 'billing-subscribed');
    await page.getByRole('button', { name: 'Change to Team, by use' }).click();
    await page.getByRole('button', { name: 'Change plan' }).click();
    await page.getByRole('heading', { name: 'Team plan' }).waitFor();
    await expectLoadingAndErrorStates(page, '**/api/v1/billing');
    await page.getByRole('button', { name: 'Manage billing' }).click();
    await page.waitForURL(`${stripe.url}/portal/*`);
  }, 90_000);
});
