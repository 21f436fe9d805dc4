import { Injectable } from '@nestjs/common';
import { Database, type Queries } from '../platform/database/database.js';
import { ApiError, invalidRequest } from '../platform/errors/api-error.js';
import { compileSchema } from '../schemas/compile.js';
import type { Schema } from '../schemas/schema.js';
import type { Form } from './form.entity.js';

const MAX_CACHED = 2000;

type Definition = Pick<Form, 'schema'>;
type Versioned = Pick<Form, 'id' | 'version' | 'schema'>;

/** The compiled schema of any version of a form. Null means that the version keeps whatever is posted. */
@Injectable()
export class FormSchemas {
  private readonly cache = new Map<string, Schema | null>();

  constructor(private readonly database: Database) {}

  of(
    form: Versioned,
    version: number = form.version,
    queries: Queries = this.database,
  ): Promise<Schema | null> {
    return version === form.version
      ? this.compiled(form.id, version, () => form)
      : this.ofVersion(form.id, version, queries);
  }

  /** For a stored submission, whose form need not be at hand. */
  ofVersion(formId: string, version: number, queries: Queries = this.database): Promise<Schema | null> {
    return this.compiled(formId, version, () =>
      queries.one<Definition>('SELECT schema FROM form_versions WHERE form_id = $1 AND version = $2', [
        formId,
        version,
      ]),
    );
  }

  private async compiled(
    formId: string,
    version: number,
    load: () => Definition | Promise<Definition>,
  ): Promise<Schema | null> {
    const key = `${formId} ${version}`;
    const cached = this.cache.get(key);
    if (cached !== undefined) return cached;
    const { schema: definition } = await load();
    const schema = definition && compileSchema(definition).schema;
    if (this.cache.size >= MAX_CACHED) this.cache.delete(this.cache.keys().next().value!);
    this.cache.set(key, schema);
    return schema;
  }
}

/** Text that is no number gives 0, which no version has. */
export function versionNumber(text: string): number {
  return /^\d{1,9}$/.test(text) ? Number(text) : 0;
}

/** The version that a request names, or else the newest. */
export function requestedVersion(
  form: Pick<Form, 'version' | 'min_version'>,
  requested: string | undefined,
): number {
  if (requested === undefined) return form.version;
  const version = versionNumber(requested);
  if (version < 1 || version > form.version) {
    throw invalidRequest({ version: [`This form has the versions 1 to ${form.version}.`] });
  }
  if (version >= (form.min_version ?? 1)) return version;
  throw new ApiError({
    status: 410,
    code: 'version_retired',
    message: `Version ${version} of this form is retired.`,
    tip: "Reload the page, or read the newest version with a GET on the form's endpoint.",
    details: { min_version: form.min_version, version: form.version },
  });
}
