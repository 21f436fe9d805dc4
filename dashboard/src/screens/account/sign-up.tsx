import { Text, TextInput } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { answerOf, api, fieldError } from '../../api/client';
import { useAction } from '../../api/queries';
import { LoneCard } from '../../kit/lone-card';
import { NoMail } from '../../kit/no-mail';
import { Loaded } from '../../kit/states';
import { AccountForm, BackToSignIn, type Typed, useSignInOptions } from './account-form';

export function SignUp(): ReactElement {
  const options = useSignInOptions();
  const signUp = useAction(
    (typed: Typed) =>
      answerOf(
        api.POST('/api/v1/auth/sign-up', {
          body: {
            email: typed('email'),
            password: typed('password'),
            team_name: typed('team_name').trim() || undefined,
          },
        }),
      ),
    { inline: true },
  );
  const content = ({ sign_up, mail }: { sign_up: boolean; mail: boolean }): ReactNode => {
    if (!sign_up) return <Text c="dimmed">Sign-up is closed on this server. Ask a team to invite you.</Text>;
    const noMail = !mail && <NoMail>Ask them for the link that finishes your sign-up.</NoMail>;
    if (signUp.isSuccess) {
      return (
        <>
          <Text role="status">
            {mail ? `Check the mail of ${signUp.variables('email')} for the next step.` : 'One step is left.'}{' '}
            The link works for 24 hours.
          </Text>
          {noMail}
        </>
      );
    }
    return (
      <AccountForm submitLabel="Create account" action={signUp}>
        <TextInput
          name="password"
          type="password"
          label="Password"
          description="At least 8 characters."
          autoComplete="new-password"
          required
          withAsterisk={false}
          error={fieldError(signUp.error, 'password')}
        />
        <TextInput
          name="team_name"
          label="Team name"
          placeholder="My team"
          autoComplete="organization"
          error={fieldError(signUp.error, 'team_name')}
        />
        {noMail}
      </AccountForm>
    );
  };
  return (
    <LoneCard title="Create an account">
      <Loaded query={options}>{content}</Loaded>
      <BackToSignIn />
    </LoneCard>
  );
}
