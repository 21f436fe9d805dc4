import type { VNode } from 'preact';
import { lineAttributes } from '../schemas/line-attributes.js';
import { nativeConstraints } from '../schemas/native-constraints.js';
import type { ControlProps } from './control-props.js';

export function Line({ field, id, values, aria, messages }: ControlProps): VNode {
  const own: object = lineAttributes(field, messages);
  const attributes = { ...own, ...aria, id, name: field.name };
  return <input {...attributes} value={values[0]} placeholder={field.placeholder} />;
}

export function Lines({ field, id, values, aria }: ControlProps): VNode {
  const { required, minLength } = nativeConstraints(field);
  // HTML drops a line break right after the tag, so one is given for it to drop.
  return (
    <textarea
      id={id}
      name={field.name}
      rows={4}
      placeholder={field.placeholder}
      {...{ required, minLength }}
      {...aria}
    >
      {`\n${values[0] ?? ''}`}
    </textarea>
  );
}

export function DropZone({ field, id, aria }: ControlProps): VNode {
  return (
    <div class="drop">
      <svg viewBox="0 0 24 24" aria-hidden="true">
        <path d="M12 15V4m-4 4 4-4 4 4M4 15v3a2 2 0 0 0 2 2h12a2 2 0 0 0 2-2v-3" />
      </svg>
      <span class="prompt">
        {field.placeholder ?? `Choose ${field.multiple ? 'files or drop them' : 'a file or drop it'} here`}
      </span>
      {field.accept && <span class="muted accepted">{field.accept.map(nameOfKind).join(', ')}</span>}
      <input
        type="file"
        id={id}
        name={field.name}
        accept={field.accept?.join(',')}
        multiple={field.multiple}
        required={nativeConstraints(field).required}
        {...aria}
      />
    </div>
  );
}

/** "image/*" reads as "any image", and ".pdf" or "application/pdf" as "PDF". */
function nameOfKind(entry: string): string {
  if (entry.endsWith('/*')) return `any ${entry.slice(0, -2).replace('*', 'file')}`;
  return /^(?:\.|.+\/)(\w+)$/.exec(entry)?.[1]?.toUpperCase() ?? entry;
}
