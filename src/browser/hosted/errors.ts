import type { Field } from '../../schemas/schema.js';
import { byId, create } from './page.js';

export type Errors = Map<string, string[]>;

export interface SummaryEntry {
  text: string;
  /** Where its link leads, if the error has a place on the page. */
  link?: { href: string; open: () => void };
}

export function showFieldErrors(question: HTMLElement, messages: string[] = []): void {
  const isInvalid = messages.length > 0;
  question.classList.toggle('invalid', isInvalid);
  question.querySelector('.error')!.textContent = messages.join(' ');
  const controls = question.matches('[role=radiogroup]') ? [question] : question.querySelectorAll('[name]');
  for (const control of controls) control.ariaInvalid = isInvalid ? 'true' : null;
}

export function summaryText(field: Field | undefined, messages: string[]): string {
  return `${field ? `${field.label} – ` : ''}${messages.join(' ')}`;
}

export function showSummary(entries: SummaryEntry[]): void {
  const summary = byId('summary');
  const items = entries.map(({ text, link }) => {
    if (!link) return create('li', {}, text);
    const onclick = (event: Event): void => {
      event.preventDefault();
      link.open();
    };
    return create('li', {}, create('a', { href: link.href, onclick }, text));
  });
  summary.querySelector('ul')!.replaceChildren(...items);
  summary.hidden = items.length === 0;
  if (!summary.hidden) summary.focus();
}
