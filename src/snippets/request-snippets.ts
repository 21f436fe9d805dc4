import { CONTACT_SCHEMA } from '../schemas/contact-form.js';
import { holdsFiles, isAsked } from '../schemas/field-types/registry.js';
import type { FieldValue } from '../schemas/field.js';
import { sampleValue } from '../schemas/sample.js';
import type { Field } from '../schemas/schema.js';
import { visibleFields } from '../schemas/visibility.js';
import { jsKey, jsLiteral, shellWord } from './quoting.js';
import { type SnippetTarget, TOKEN_PLACEHOLDER } from './target.js';

interface SampleRequest {
  headers: [string, string][];
  values: [string, FieldValue][];
  /** The file fields that must be filled. Without any, the body is JSON. */
  uploads: Field[];
}

function sampleRequest({ schema, isPrivate, captcha, honeypots = [] }: SnippetTarget): SampleRequest {
  // What is sent unseen is the owner's to fill in. A made-up value there would be left in, and stored with every answer.
  const shown = visibleFields((schema ?? CONTACT_SCHEMA).fields, (field) =>
    isAsked(field) ? sampleValue(field) : undefined,
  );
  const uploads = shown.filter((field) => holdsFiles(field) && field.required);
  const values: SampleRequest['values'] = shown
    .filter((field) => !holdsFiles(field) && !honeypots.includes(field.name))
    .map((field) => [field.name, isAsked(field) ? sampleValue(field) : '']);
  const headers: SampleRequest['headers'] = [];
  if (uploads.length === 0) headers.push(['Content-Type', 'application/json']);
  if (isPrivate) headers.push(['Authorization', `Bearer ${TOKEN_PLACEHOLDER}`]);
  if (captcha) values.push([captcha.fieldName, 'YOUR_CAPTCHA_TOKEN']);
  return { headers, values, uploads };
}

function asParts(values: SampleRequest['values']): [string, string][] {
  return values.flatMap(([name, value]) =>
    [value].flat().map((item): [string, string] => [name, String(item)]),
  );
}

export function fetchSnippet(target: SnippetTarget): string {
  const { headers, values, uploads } = sampleRequest(target);
  const property = ([name, value]: [string, FieldValue]): string => `${jsKey(name)}: ${jsLiteral(value)}`;
  const json = ['const body = JSON.stringify({', ...values.map((entry) => `  ${property(entry)},`), '});'];
  const multipart = [
    'const body = new FormData();',
    ...asParts(values).map(([name, value]) => `body.append(${jsLiteral(name)}, ${jsLiteral(value)});`),
    ...uploads.map(
      ({ name }) =>
        `for (const file of document.getElementsByName(${jsLiteral(name)})[0].files) body.append(${jsLiteral(name)}, file);`,
    ),
  ];
  return [
    ...(uploads.length > 0 ? multipart : json),
    '',
    `const response = await fetch(${jsLiteral(target.endpoint)}, {`,
    '  method: "POST",',
    ...(headers.length > 0 ? [`  headers: { ${headers.map(property).join(', ')} },`] : []),
    '  body,',
    '});',
    'const answer = await response.json();',
    'if (!response.ok) throw new Error(answer.message);',
    'console.log(answer.id);',
  ].join('\n');
}

export function curlSnippet(target: SnippetTarget): string {
  const { headers, values, uploads } = sampleRequest(target);
  if (target.origin) headers.push(['Origin', target.origin]);
  const members = values.map(([name, value]) => `    ${JSON.stringify(name)}: ${JSON.stringify(value)}`);
  const multipart = [
    ...asParts(values).map(([name, value]) => `--form-string ${shellWord(`${name}=${value}`)}`),
    ...uploads.flatMap(fileOptions),
  ];
  return [
    `curl ${shellWord(target.endpoint)}`,
    ...headers.map(([name, value]) => `-H ${shellWord(`${name}: ${value}`)}`),
    ...(uploads.length > 0 ? multipart : [`-d ${shellWord(`{\n${members.join(',\n')}\n  }`)}`]),
  ].join(' \\\n  ');
}

function fileOptions({ name, accept = [], validation }: Field): string[] {
  const [kind = '.pdf'] = accept;
  const usual: Record<string, string> = {
    'image/*': '.png',
    'image/jpeg': '.jpg',
    'text/*': '.txt',
    'text/plain': '.txt',
  };
  const extension =
    usual[kind] ?? (kind.startsWith('.') ? kind : (/\/[a-z\d]+$/.exec(kind)?.[0].replace('/', '.') ?? ''));
  // curl ends a name at its first "=", and would read the rest as a value or a path.
  const partName = name.replaceAll('=', '%3D');
  return Array.from(
    { length: Math.max(1, Number(validation.min ?? 1)) },
    (_, index) => `-F ${shellWord(`${partName}=@file${index + 1}${extension}`)}`,
  );
}
