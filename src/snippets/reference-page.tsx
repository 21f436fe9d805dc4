import type { VNode } from 'preact';
import { Layout } from '../platform/pages/layout.js';
import { conditionNote, rangeNote } from '../schemas/field-notes.js';
import type { Field } from '../schemas/schema.js';
import type { FormDescription } from './description.js';
import { snippetFor } from './snippet-for.js';
import type { SnippetTarget } from './target.js';

const SHOWN_KINDS = [
  ['html', 'HTML'],
  ['fetch', 'fetch'],
  ['curl', 'curl'],
] as const;

export const REFERENCE_STYLES = `
.scroll{overflow-x:auto}
td:first-child{min-width:7rem}
td small{display:block}
.heading{display:flex;align-items:baseline;justify-content:space-between}
.heading button{padding:.25rem .75rem;background:var(--tint);color:var(--accent);font-size:.85rem}
pre.copy{max-height:24rem;overflow:auto;white-space:pre}
`;

// Without a clipboard, as on plain HTTP, the buttons stay hidden and a click selects the code.
export const COPY_SCRIPT = `
for (const button of navigator.clipboard ? document.querySelectorAll('[data-copy]') : []) {
  button.hidden = false;
  button.onclick = async () => {
    await navigator.clipboard.writeText(document.getElementById(button.dataset.copy).textContent);
    button.textContent = 'Copied';
    setTimeout(() => (button.textContent = 'Copy'), 2000);
  };
}`;

function FieldRow({ field, fields }: { field: Field; fields: Field[] }): VNode {
  const { pattern } = field.validation;
  const options = field.options?.map(({ value }) => value).join(', ');
  const notes = [
    field.help,
    options && `Options: ${options}${field.allow_other ? ', or any other text' : ''}.`,
    rangeNote(field),
    field.accept && `Accepts ${field.accept.join(', ')}.`,
    conditionNote(field, fields),
  ];
  return (
    <tr>
      <td>
        <code>{field.name}</code>
        {field.label !== field.name && <small class="muted">{field.label}</small>}
      </td>
      <td>{field.type}</td>
      <td>{field.required ? 'Yes' : 'No'}</td>
      <td>
        {notes.filter(Boolean).join(' ')}{' '}
        {pattern && (
          <span>
            Matches <code>{pattern}</code>
          </span>
        )}
      </td>
    </tr>
  );
}

export function ReferencePage({
  description,
  target,
}: {
  description: FormDescription;
  target: SnippetTarget;
}): VNode {
  const { name, version, fields } = description;
  return (
    <Layout title={name} wide head={<style dangerouslySetInnerHTML={{ __html: REFERENCE_STYLES }} />}>
      <h1>{name}</h1>
      <p class="muted">How to send submissions to version {version} of this form.</p>
      <pre>
        <strong>POST</strong> {description.versioned_endpoint}
      </pre>
      {description.status === 'closed' && <p class="bad">This form is closed and takes no submissions.</p>}
      {description.origin_restricted && <p>Submissions must come from one of the owner's sites.</p>}
      {target.captcha && (
        <p>
          Each submission needs a solved captcha in <code>{target.captcha.fieldName}</code>.
        </p>
      )}

      <h2>Fields</h2>
      {fields.length === 0 ? (
        <p>This form keeps whatever fields you send.</p>
      ) : (
        <div class="scroll" tabIndex={0}>
          <table>
            <thead>
              <tr>
                {['Name', 'Type', 'Required', 'Rules'].map((title) => (
                  <th scope="col">{title}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {fields.map((field) => (
                <FieldRow field={field} fields={fields} />
              ))}
            </tbody>
          </table>
        </div>
      )}

      {SHOWN_KINDS.map(([kind, title]) => (
        <section>
          <div class="heading">
            <h2>{title}</h2>
            <button type="button" data-copy={kind} aria-live="polite" hidden>
              Copy
            </button>
          </div>
          <pre id={kind} class="copy" tabIndex={0}>
            {snippetFor(kind, target)}
          </pre>
        </section>
      ))}
      <p class="note muted">
        Programs get this description as JSON, with a JSON Schema: <code>curl {description.endpoint}</code>
      </p>
      <script dangerouslySetInnerHTML={{ __html: COPY_SCRIPT }} />
    </Layout>
  );
}
