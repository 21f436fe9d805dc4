/** Enhances `<form data-formhold>` on any site. The server wraps this script in a function that supplies FORMHOLD. */
declare const FORMHOLD: { endpoint: string; loadedAt: number };

interface Answer {
  message?: string;
  errors?: Record<string, string[]>;
}

interface Widget {
  reset?(): void;
}

const FORMS = 'form[data-formhold], form[data-formhandle]';
const CAPTCHAS = {
  'cf-turnstile-response': 'turnstile',
  'g-recaptcha-response': 'grecaptcha',
  'h-captcha-response': 'hcaptcha',
};
const NOT_CONTENT = ['_ts', 'altcha', ...Object.keys(CAPTCHAS)];

const attempts = new WeakMap<HTMLFormElement, { content: string; key: string }>();
const errorRemovers = new WeakMap<HTMLFormElement, (() => void)[]>();

// Not `randomUUID`, which pages on plain HTTP lack.
const randomId = (): string => crypto.getRandomValues(new Uint32Array(4)).join('-');

// A field named "action", "elements" or "reset" hides the form's own property, so those are never read from it.
function controlsNamed(form: HTMLFormElement, name: string): HTMLElement[] {
  const controls = Reflect.get<HTMLFormElement, 'elements'>(HTMLFormElement.prototype, 'elements', form);
  const names = [name, `${name}[]`];
  return Array.from(controls).filter((control) =>
    names.includes(control.getAttribute('name') ?? ''),
  ) as HTMLElement[];
}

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

function keyFor(form: HTMLFormElement, body: FormData): string {
  const parts: unknown[] = [];
  body.forEach((value, name) => {
    if (NOT_CONTENT.includes(name)) return;
    parts.push(
      name,
      typeof value === 'string' ? value : value.name && [value.name, value.size, value.lastModified],
    );
  });
  const content = JSON.stringify(parts);
  if (attempts.get(form)?.content !== content) attempts.set(form, { content, key: randomId() });
  return attempts.get(form)!.key;
}

/** Marks a field, and returns what takes the mark away again. */
function showFieldError(controls: HTMLElement[], text: string): () => void {
  const note = document.createElement('span');
  Object.assign(note, { id: `formhold-${randomId()}`, className: 'formhold-field-error', textContent: text });
  note.style.display = 'block';
  const last = controls[controls.length - 1]!;
  const labelAfter = last.nextElementSibling?.matches(`label[for="${CSS.escape(last.id)}"]`)
    ? last.nextElementSibling
    : null;
  (last.closest('label') ?? labelAfter ?? last).after(note);
  const described = controls.map((control) => control.getAttribute('aria-describedby'));
  controls.forEach((control, index) => {
    control.setAttribute('aria-invalid', 'true');
    control.setAttribute('aria-describedby', `${described[index] ?? ''} ${note.id}`.trim());
  });
  return () => {
    note.remove();
    controls.forEach((control, index) => {
      control.removeAttribute('aria-invalid');
      if (described[index]) control.setAttribute('aria-describedby', described[index]);
      else control.removeAttribute('aria-describedby');
    });
  };
}

/** Returns the messages that have no visible field to stand beside. */
function showErrors(form: HTMLFormElement, errors: Record<string, string[]>): string[] {
  const unplaced: string[] = [];
  const removers: (() => void)[] = [];
  for (const [name, messages] of Object.entries(errors)) {
    const controls = controlsNamed(form, name).filter((control) => control.getClientRects().length > 0);
    if (controls.length > 0) removers.push(showFieldError(controls, messages.join(' ')));
    else unplaced.push(`${name}: ${messages.join(' ')}`);
  }
  errorRemovers.set(form, removers);
  form.querySelector<HTMLElement>('[aria-invalid=true]')?.focus();
  return unplaced;
}

// A captcha's token is good for one submission.
function resetCaptcha(form: HTMLFormElement, body: FormData): void {
  form.querySelector<Element & Widget>('altcha-widget')?.reset?.();
  // reCAPTCHA v3 has no widget to reset.
  if (form.querySelector('[data-recaptcha-v3]')) return;
  for (const [field, api] of Object.entries(CAPTCHAS)) {
    if (body.has(field)) (Reflect.get(window, api) as Widget | undefined)?.reset?.();
  }
}

async function post(form: HTMLFormElement, body: FormData): Promise<[boolean, Answer]> {
  const action = form.getAttribute('action')?.trim();
  try {
    const response = await fetch(action && !action.startsWith('#') ? action : FORMHOLD.endpoint, {
      method: 'POST',
      headers: { Accept: 'application/json', 'Idempotency-Key': keyFor(form, body) },
      body,
    });
    return [response.ok, (await response.json()) as Answer];
  } catch {
    return [false, {}];
  }
}

async function submit(form: HTMLFormElement, submitter: HTMLButtonElement | null): Promise<void> {
  const status = prepare(form);
  const body = new FormData(form);
  if (submitter?.name) body.append(submitter.name, submitter.value);
  for (const remove of errorRemovers.get(form)?.splice(0) ?? []) remove();
  status.textContent = '';
  form.setAttribute('aria-busy', 'true');
  const [ok, answer] = await post(form, body);
  form.removeAttribute('aria-busy');

  const outcome = ok ? 'success' : 'error';
  const ownText =
    form.getAttribute(`data-formhold-${outcome}`) || form.getAttribute(`data-formhandle-${outcome}`);
  status.setAttribute('data-formhold-status', outcome);
  if (ok) {
    attempts.delete(form);
    HTMLFormElement.prototype.reset.call(form);
    status.textContent = ownText || 'Thank you. Your submission was received.';
  } else {
    const reason = answer.errors ? 'Please check your answers.' : answer.message;
    const summary = ownText || reason || 'The form could not be sent. Please try again.';
    status.textContent = [summary, ...showErrors(form, answer.errors ?? {})].join(' ');
  }
  form.dispatchEvent(new CustomEvent(`formhold:${outcome}`, { bubbles: true, detail: answer }));
  resetCaptcha(form, body);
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

export {};
