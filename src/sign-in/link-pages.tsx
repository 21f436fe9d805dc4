import type { Request, Response } from 'express';
import type { VNode } from 'preact';
import { readFields } from '../platform/body/read-body.js';
import { ApiError, type FieldErrors } from '../platform/errors/api-error.js';
import { orderedObject } from '../platform/json/ordered-json.js';
import { Layout } from '../platform/pages/layout.js';
import { sendPage } from '../platform/pages/send-page.js';
import { TextInput } from '../platform/pages/text-input.js';

export const LINK_PAGE = { access: 'public' as const, answer: { mediaTypes: ['text/html'] } };

/** The page behind a mailed link. Mail scanners open links, so only its form does anything. */
export interface PasswordPrompt {
  title: string;
  text: string;
  hint: string;
  autocomplete: 'new-password' | 'current-password';
  button: string;
}

export function PasswordPage(
  { title, text, hint, autocomplete, button }: PasswordPrompt,
  errors?: string[],
): VNode {
  return (
    <Layout title={title}>
      <h1>{title}</h1>
      <p class="muted">{text}</p>
      <form method="post">
        <TextInput
          name="password"
          label="Password"
          type="password"
          autocomplete={autocomplete}
          hint={hint}
          errors={errors}
        />
        <button>{button}</button>
      </form>
    </Layout>
  );
}

export function DonePage(title: string, text: string, href: string = '/app/'): VNode {
  return (
    <Layout title={title}>
      <h1>{title}</h1>
      <p class="muted">{text}</p>
      <p>
        <a class="button" href={href}>
          Open the dashboard
        </a>
      </p>
    </Layout>
  );
}

/** Answers with the page that `act` returns, or with the form again when the password is refused. */
export async function answerPrompt(
  request: Request,
  response: Response,
  prompt: PasswordPrompt,
  act: (password: unknown) => Promise<VNode>,
): Promise<void> {
  const { password } = orderedObject(await readFields(request));
  try {
    sendPage(response, await act(password));
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    const errors =
      error.code === 'invalid_credentials'
        ? ['The password is wrong.']
        : (error.details.errors as FieldErrors | undefined)?.password;
    if (!errors) throw error;
    sendPage(response, PasswordPage(prompt, errors), { status: error.status });
  }
}
