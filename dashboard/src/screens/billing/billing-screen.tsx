import { Button, SimpleGrid, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { CreditCard } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { useSearchParams } from 'react-router';
import { answerOf, api, type Shapes } from '../../api/client';
import { SESSION_KEY, useAction } from '../../api/queries';
import { FormDialog } from '../../kit/dialogs';
import { Page, Section } from '../../kit/page';
import { EmptyState, Loaded, NotAllowed } from '../../kit/states';
import { Tag } from '../../kit/tag';
import { Time } from '../../kit/time';
import { useSession } from '../../shell/session';
import { capitalised } from '../team/membership';

const LEAVES = { onSuccess: ({ data }: { data: Shapes['StripeLink'] }): void => location.assign(data.url) };

const isPaidUp = (subscription: Shapes['BillingResource']['subscription']): boolean =>
  ['active', 'trialing'].includes(subscription?.status ?? '');

function CurrentPlan({ plan, subscription, has_portal }: Shapes['BillingResource']): ReactElement {
  const { can } = useSession();
  const portal = useAction(() => answerOf(api.POST('/api/v1/billing/portal')), LEAVES);
  const isInOrder = isPaidUp(subscription);
  return (
    <Section
      title={`${capitalised(plan)} plan`}
      actions={
        has_portal &&
        can('billing:write') && (
          <Button
            variant={subscription ? 'filled' : 'default'}
            loading={portal.isPending}
            onClick={() => portal.mutate()}
          >
            Manage billing
          </Button>
        )
      }
    >
      {subscription ? (
        <Stack gap="xs" align="flex-start">
          <Tag tone={isInOrder ? 'good' : 'warn'}>
            {capitalised(subscription.status.replaceAll('_', ' '))}
          </Tag>
          {!isInOrder && <Text>A payment is outstanding. Check the payment method.</Text>}
          {subscription.current_period_end && (
            <Text c="dimmed">
              {subscription.cancel_at_period_end ? 'Ends' : 'Renews'} on{' '}
              <Time at={subscription.current_period_end} />.
            </Text>
          )}
          {subscription.meters_submissions && (
            <Text c="dimmed">Each submission is charged for, except spam.</Text>
          )}
          {subscription.meters_credits && (
            <Text c="dimmed">AI credits past the allowance are charged for.</Text>
          )}
        </Stack>
      ) : (
        <Text c="dimmed">The team has no subscription.</Text>
      )}
    </Section>
  );
}

function ChangeButton({ price, name }: { price: string; name: string }): ReactElement {
  const [asking, setAsking] = useState(false);
  const change = useAction(() => answerOf(api.POST('/api/v1/billing/change-plan', { body: { price } })), {
    refreshes: ['billing', SESSION_KEY],
    success: 'The plan was changed',
    inline: true,
  });
  return (
    <>
      <Button variant="default" mt="auto" onClick={() => setAsking(true)}>
        Change to {name}
      </Button>
      {asking && (
        <FormDialog
          title={`Change to ${name}?`}
          submitLabel="Change plan"
          action={change}
          onSubmit={() => change.mutate()}
          onClose={() => setAsking(false)}
        >
          <Text>
            The new plan starts now. Any difference in price for the rest of this period is charged to your
            payment method at once, or credited to your next invoices. The amount is not shown first.
          </Text>
        </FormDialog>
      )}
    </>
  );
}

type OfferProps = Shapes['PriceResource'] & { isSubscribed: boolean };

function Offer({ id, plan, metered, submissions_per_month, isSubscribed }: OfferProps): ReactElement {
  const { can } = useSession();
  const checkout = useAction(
    () => answerOf(api.POST('/api/v1/billing/checkout', { body: { price: id } })),
    LEAVES,
  );
  const name = `${capitalised(plan)}${metered ? ', by use' : ''}`;
  const allowance = `${submissions_per_month?.toLocaleString() ?? 'Unlimited'} submissions a month.`;
  return (
    <Section title={name} description={metered ? 'Pay by submission, with no quota.' : allowance}>
      {can('billing:write') && isSubscribed && <ChangeButton price={id} name={name} />}
      {can('billing:write') && !isSubscribed && (
        <Button variant="default" mt="auto" loading={checkout.isPending} onClick={() => checkout.mutate()}>
          Choose {name}
        </Button>
      )}
    </Section>
  );
}

function Billing(): ReactElement {
  const hasJustPaid = useSearchParams()[0].has('paid');
  const billing = useQuery({
    queryKey: ['billing'],
    queryFn: async () => (await answerOf(api.GET('/api/v1/billing'))).data,
    // Stripe's event may arrive after the browser does.
    refetchInterval: ({ state }) => hasJustPaid && !state.data?.subscription && 4000,
  });
  return (
    <Loaded query={billing}>
      {(data) => (
        <Stack>
          <CurrentPlan {...data} />
          {!data.subscription && hasJustPaid && (
            <Text role="status">Waiting for Stripe to confirm the payment.</Text>
          )}
          {(data.subscription ? isPaidUp(data.subscription) : !hasJustPaid) && (
            <SimpleGrid cols={{ base: 1, md: 3 }}>
              {data.prices
                .filter(({ id }) => id !== data.subscription?.price)
                .map((price) => (
                  <Offer key={price.id} {...price} isSubscribed={data.subscription !== null} />
                ))}
            </SimpleGrid>
          )}
        </Stack>
      )}
    </Loaded>
  );
}

export function BillingScreen(): ReactElement {
  const { me, can } = useSession();
  if (!me.features.billing) {
    return (
      <Page title="Billing">
        <EmptyState
          icon={CreditCard}
          title="This server has no billing"
          description="Its operator sets the plan."
        />
      </Page>
    );
  }
  return (
    <Page title="Billing" description="Stripe takes the payments, and shows the price before you subscribe.">
      {can('billing:read') ? <Billing /> : <NotAllowed />}
    </Page>
  );
}
