import { randomId } from '../posting/random-id.js';
import { controlsNamed } from './controls.js';

const errorRemovers = new WeakMap<HTMLFormElement, (() => void)[]>();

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
export function showErrors(form: HTMLFormElement, errors: Map<string, string[]>): string[] {
  const unplaced: string[] = [];
  const removers: (() => void)[] = [];
  for (const [name, messages] of errors) {
    const controls = controlsNamed(form, name).filter((control) => control.getClientRects().length > 0);
    if (controls.length > 0) removers.push(showFieldError(controls, messages.join(' ')));
    else unplaced.push(`${name}: ${messages.join(' ')}`);
  }
  errorRemovers.set(form, removers);
  form.querySelector<HTMLElement>('[aria-invalid=true]')?.focus();
  return unplaced;
}

export function clearErrors(form: HTMLFormElement): void {
  for (const remove of errorRemovers.get(form)?.splice(0) ?? []) remove();
}
