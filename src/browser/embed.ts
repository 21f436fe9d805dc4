import { forgetKey, keyFor } from './embed/attempt-key.js';
import { controlsNamed } from './embed/controls.js';
import { clearErrors, showErrors } from './embed/field-errors.js';
import { post } from './posting/post.js';

/** Enhances `<form data-formhold>` on any site. The server wraps this script in a function that supplies FORMHOLD. */
declare const FORMHOLD: { endpoint: string; loadedAt: number };

const FORMS = 'form[data-formhold], form[data-formhandle]';

function add<Name extends keyof HTMLElementTagNameMap>(
  form: HTMLFormElement,
  name: Name,
  attributes: Record<string, string>,
): HTMLElementTagNameMap[Name] {
  const element = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return form.appendChild(element);
}

function prepare(form: HTMLFormElement): HTMLElement {
  if (controlsNamed(form, '_gotcha').length === 0) {
    add(form, 'input', {
      type: 'text',
      name: '_gotcha',
      tabindex: '-1',
      autocomplete: 'off',
    }).style.setProperty('display', 'none', 'important');
  }
  if (controlsNamed(form, '_ts').length === 0)
    add(form, 'input', { type: 'hidden', name: '_ts', value: String(FORMHOLD.loadedAt) });
  // Screen readers announce a change only in a region that was already there.
  return (
    form.querySelector<HTMLElement>('[data-formhold-status]') ??
    add(form, 'div', { 'data-formhold-status': '', role: 'status' })
  );
}

function actionOf(form: HTMLFormElement): string {
  const action = form.getAttribute('action')?.trim();
  return action && !action.startsWith('#') ? action : FORMHOLD.endpoint;
}

async function submit(form: HTMLFormElement, submitter: HTMLButtonElement | null): Promise<void> {
  const status = prepare(form);
  const body = new FormData(form);
  if (submitter?.name) body.append(submitter.name, submitter.value);
  clearErrors(form);
  status.textContent = '';
  form.setAttribute('aria-busy', 'true');
  const { ok, answer, errors, refusal } = await post(form, {
    action: actionOf(form),
    body,
    idempotencyKey: keyFor(form, body),
  });
  form.removeAttribute('aria-busy');

  const outcome = ok ? 'success' : 'error';
  const ownText =
    form.getAttribute(`data-formhold-${outcome}`) || form.getAttribute(`data-formhandle-${outcome}`);
  status.setAttribute('data-formhold-status', outcome);
  if (ok) {
    forgetKey(form);
    HTMLFormElement.prototype.reset.call(form);
    status.textContent = ownText || 'Thank you. Your submission was received.';
  } else {
    const summary = ownText || refusal || 'Please check your answers.';
    status.textContent = [summary, ...showErrors(form, errors)].join(' ');
  }
  form.dispatchEvent(new CustomEvent(`formhold:${outcome}`, { bubbles: true, detail: answer }));
}

// On the window, so that the page's own handlers can cancel first, and a second copy of this script stands back.
window.addEventListener('submit', (event) => {
  const form = event.target;
  if (
    event.defaultPrevented ||
    !(form instanceof HTMLFormElement) ||
    !Element.prototype.matches.call(form, FORMS)
  )
    return;
  event.preventDefault();
  if (form.getAttribute('aria-busy') !== 'true')
    void submit(form, event.submitter as HTMLButtonElement | null);
});

function prepareAll(): void {
  document.querySelectorAll<HTMLFormElement>(FORMS).forEach(prepare);
}

function start(): void {
  prepareAll();
  new MutationObserver(prepareAll).observe(document, { childList: true, subtree: true });
}

if (document.readyState === 'loading') document.addEventListener('DOMContentLoaded', start);
else start();
