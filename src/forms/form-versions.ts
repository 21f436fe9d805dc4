import { Injectable } from '@nestjs/common';
import type { Caller } from '../access/caller.js';
import { Settings } from '../platform/config/settings.js';
import { Database } from '../platform/database/database.js';
import { notFound } from '../platform/errors/api-error.js';
import { boundedPage } from '../platform/lists/large-pages.js';
import { mapPage, type Page, type PageQuery, Paging } from '../platform/lists/paging.js';
import { Shown, ShownTime } from '../platform/openapi/shown.js';
import { FormFinder } from './form-finder.js';
import { versionNumber } from './form-schemas.js';
import type { FormVersion } from './form-version.entity.js';
import type { Form } from './form.entity.js';
import { endpointOf } from './form.resource.js';

export class VersionResource {
  @Shown(2) version!: number;
  @Shown({ fields: [{ type: 'email', name: 'email' }] }, undefined, { nullable: true }) schema!:
    object | null;
  @Shown('https://forms.example.com/f/contact?version=2') versioned_endpoint!: string;
  @Shown(false, 'Below `min_version`.') retired!: boolean;
  @ShownTime() created_at!: Date;
}

@Injectable()
export class FormVersions {
  constructor(
    private readonly database: Database,
    private readonly finder: FormFinder,
    private readonly settings: Settings,
  ) {}

  async list(caller: Caller, reference: string, query: PageQuery): Promise<Page<VersionResource>> {
    const form = await this.finder.find(caller, reference);
    const paging = new Paging(query);
    const below = paging.after ? Number(paging.after.id) || 0 : form.version + 1;
    const page = await boundedPage(paging, {
      measure: (offset, count) =>
        this.database.rows(
          `SELECT version::text AS id, created_at AS time, coalesce(octet_length(schema::text), 0) AS bytes FROM (
             SELECT * FROM form_versions WHERE form_id = $1 AND version < $2::float8
             ORDER BY version DESC OFFSET $3 LIMIT $4) AS page ORDER BY version DESC`,
          [form.id, below, offset, count],
        ),
      load: (versions) =>
        this.database.rows<FormVersion>(
          'SELECT * FROM form_versions WHERE form_id = $1 AND version = ANY($2) ORDER BY version DESC',
          [form.id, versions],
        ),
      total: () => Promise.resolve(form.version),
    });
    return mapPage(page, (row) => this.present(form, row));
  }

  async get(caller: Caller, reference: string, version: string): Promise<VersionResource> {
    const form = await this.finder.find(caller, reference);
    const row = await this.database.first<FormVersion>(
      'SELECT * FROM form_versions WHERE form_id = $1 AND version = $2',
      [form.id, versionNumber(version)],
    );
    if (!row) throw notFound('version');
    return this.present(form, row);
  }

  private present(form: Form, { version, schema, created_at }: FormVersion): VersionResource {
    return {
      version,
      schema,
      versioned_endpoint: `${endpointOf(form, this.settings.publicUrl)}?version=${version}`,
      retired: version < (form.min_version ?? 1),
      created_at,
    };
  }
}
