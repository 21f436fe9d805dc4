import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, Who } from '../access/caller.js';
import { Endpoint } from '../access/endpoint.js';
import { API_BASE } from '../platform/http/gateway.js';
import { type Page, PageQuery } from '../platform/lists/paging.js';
import { FormVersions, VersionResource } from './form-versions.js';

@ApiTags('Forms')
@Controller(`${API_BASE}/forms/:form/versions`)
export class FormVersionsController {
  constructor(private readonly versions: FormVersions) {}

  @Get()
  @Endpoint({
    summary: "List a form's schema versions",
    access: 'forms:read',
    answer: { page: VersionResource },
  })
  list(
    @Who() caller: Caller,
    @Param('form') form: string,
    @Query() query: PageQuery,
  ): Promise<Page<VersionResource>> {
    return this.versions.list(caller, form, query);
  }

  @Get(':version')
  @Endpoint({
    summary: "Get one version of a form's schema",
    access: 'forms:read',
    answer: { data: VersionResource },
  })
  async get(
    @Who() caller: Caller,
    @Param('form') form: string,
    @Param('version') version: string,
  ): Promise<{ data: VersionResource }> {
    return { data: await this.versions.get(caller, form, version) };
  }
}
