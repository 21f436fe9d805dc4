import type { Errors } from './errors.js';

interface Answer {
  next?: string;
  error?: string;
  message?: string;
  errors?: Record<string, string[]>;
}

export type Outcome = { next: string } | { errors: Errors };

// The server takes a post within 2 seconds of the page load for a robot's, and autofill makes people that fast.
const earliestPost = performance.now() + 3000;
const FRIENDLIER: Record<string, string | undefined> = {
  empty_submission: 'Answer at least one question.',
  version_retired: 'This form has changed. Copy your answers and reload the page.',
};

const refusal = (message: string): Outcome => ({ errors: new Map([['', [message]]]) });

export async function send(action: string, body: FormData): Promise<Outcome> {
  await new Promise((resolve) => setTimeout(resolve, earliestPost - performance.now()));
  try {
    const response = await fetch(action, { method: 'POST', body, headers: { Accept: 'application/json' } });
    const answer = (await response.json()) as Answer;
    if (response.ok && answer.next) return { next: answer.next };
    if (answer.errors) return { errors: new Map(Object.entries(answer.errors)) };
    if (answer.error === 'idempotency_conflict') {
      // An earlier try did arrive, and the visitor has changed an answer since.
      const key = document.querySelector<HTMLInputElement>('[name=_idempotency_key]')!;
      key.value = crypto.getRandomValues(new Uint32Array(4)).join('-');
      return refusal('Your earlier answers have arrived. Send again to add the changed ones.');
    }
    return refusal(FRIENDLIER[answer.error ?? ''] ?? answer.message ?? 'Something went wrong. Try again.');
  } catch {
    return refusal('The server could not be reached. Your answers are kept: try again.');
  }
}
