import type { VNode } from 'preact';
import type { FieldErrors } from '../platform/errors/api-error.js';
import { Layout } from '../platform/pages/layout.js';
import { TextInput } from '../platform/pages/text-input.js';
import { snippetFor } from '../snippets/snippet-for.js';
import { MIN_PASSWORD_LENGTH } from '../users/passwords.js';
import type { FirstSteps } from './welcome.service.js';

interface WelcomeProps {
  email?: string;
  teamName?: string;
  errors?: FieldErrors;
}

export function WelcomePage({ email, teamName, errors = {} }: WelcomeProps): VNode {
  return (
    <Layout title="Welcome to Formhold">
      <h1>Welcome to Formhold</h1>
      <p class="muted">Make the first account. It will own the first team.</p>
      <form method="post">
        <TextInput
          name="email"
          label="Email address"
          type="email"
          autocomplete="email"
          value={email}
          errors={errors.email}
        />
        <TextInput
          name="password"
          label="Password"
          type="password"
          autocomplete="new-password"
          minLength={MIN_PASSWORD_LENGTH}
          hint={`At least ${MIN_PASSWORD_LENGTH} characters.`}
          errors={errors.password}
        />
        <TextInput
          name="team_name"
          label="Team name"
          type="text"
          autocomplete="organization"
          value={teamName}
          errors={errors.team_name}
        />
        <button>Create team</button>
      </form>
    </Layout>
  );
}

export function FirstStepsPage({ publicUrl, token, endpoint, email, mailFolder }: FirstSteps): VNode {
  return (
    <Layout title="Formhold is ready" wide>
      <h1>Formhold is ready</h1>
      <p class="muted">You have a team, a token and a first form, named Contact. You are signed in.</p>

      <h2>1. Keep your token</h2>
      <p>It has every ability, and it is shown only this once.</p>
      <pre id="token" class="copy">
        {token}
      </pre>

      <h2>2. Put the form on your site</h2>
      <pre id="html" class="copy">
        {snippetFor('html', { endpoint, schema: null })}
      </pre>
      <form action={endpoint} method="post" accept-charset="UTF-8" target="_blank">
        <TextInput
          name="message"
          label="Or try it here"
          type="text"
          autocomplete="off"
          value="Hello, Formhold"
        />
        <button>Send a test</button>
      </form>

      <h2>3. Read what arrives</h2>
      {mailFolder === undefined ? (
        <p id="mail">Each submission is mailed to {email}. A program can read them too:</p>
      ) : (
        <p id="mail">
          <strong>This server sends no mail yet.</strong> Until you{' '}
          <a href="/manual/tutorial" target="_blank">
            set <code>SMTP_URL</code>
          </a>
          , each notification for {email} is only written to a file in <code>{mailFolder}</code>. Read
          submissions in the dashboard, or with a program:
        </p>
      )}
      <pre class="copy">{`curl -H "Authorization: Bearer ${token}" ${publicUrl}/api/v1/submissions`}</pre>
      <p>
        The{' '}
        <a href="/docs" target="_blank">
          API reference
        </a>{' '}
        and the{' '}
        <a href="/manual/" target="_blank">
          manual
        </a>{' '}
        cover the rest.
      </p>
      <p>
        <a class="button" href="/app/">
          Open the dashboard
        </a>
      </p>
    </Layout>
  );
}
