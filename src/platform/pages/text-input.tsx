import type { InputHTMLAttributes, VNode } from 'preact';

interface TextInputProps {
  name: string;
  label: string;
  type: 'text' | 'email' | 'password';
  autocomplete: string;
  value?: string;
  minLength?: number;
  hint?: string;
  errors?: string[];
}

/** A required input with its label, and a hint or its errors below. */
export function TextInput({ label, hint, errors, ...input }: TextInputProps): VNode {
  const note = errors?.join(' ') ?? hint;
  const noteId = `${input.name}-note`;
  return (
    <div class="field">
      <label for={input.name}>{label}</label>
      <input
        {...(input as InputHTMLAttributes<HTMLInputElement>)}
        id={input.name}
        required
        aria-invalid={errors ? 'true' : undefined}
        aria-describedby={note ? noteId : undefined}
      />
      {note && (
        <p id={noteId} class={errors ? 'note bad' : 'note muted'}>
          {note}
        </p>
      )}
    </div>
  );
}
