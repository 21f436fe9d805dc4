import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, Who } from '../../access/caller.js';
import { Endpoint } from '../../access/endpoint.js';
import { API_BASE } from '../../platform/http/gateway.js';
import { type Page, PageQuery } from '../../platform/lists/paging.js';
import { ExportLimited } from '../../rate-limits/caller-throttler.guard.js';
import { ExportOptions } from '../exporter.js';
import { ExportRequests } from './export-requests.js';
import { ExportResource } from './export.resource.js';

@ApiTags('Exports')
@Controller(API_BASE)
export class BackgroundExportsController {
  constructor(private readonly requests: ExportRequests) {}

  @Post('forms/:form/exports')
  @ExportLimited()
  @Endpoint({
    summary: 'Start an export in the background',
    description: 'When it is ready, the requester is mailed a link that gives one download within 24 hours.',
    access: 'submissions:export',
    status: 202,
    answer: { data: ExportResource },
    errors: [409],
  })
  async create(
    @Who() caller: Caller,
    @Param('form') form: string,
    @Body() options: ExportOptions,
  ): Promise<{ data: ExportResource }> {
    return { data: await this.requests.create(caller, form, options) };
  }

  @Get('forms/:form/exports')
  @Endpoint({
    summary: "List a form's background exports of the last 7 days",
    access: 'submissions:export',
    answer: { page: ExportResource },
  })
  list(
    @Who() caller: Caller,
    @Param('form') form: string,
    @Query() query: PageQuery,
  ): Promise<Page<ExportResource>> {
    return this.requests.list(caller, form, query);
  }

  @Delete('forms/:form/exports/:id')
  @Endpoint({
    summary: 'Cancel an export',
    description: 'Stops it and deletes its file. One that has ended is returned as it is.',
    access: 'submissions:export',
    answer: { data: ExportResource },
  })
  async cancel(
    @Who() caller: Caller,
    @Param('form') form: string,
    @Param('id') id: string,
  ): Promise<{ data: ExportResource }> {
    return { data: await this.requests.cancel(caller, form, id) };
  }

  @Get('forms/:form/exports/:id')
  @Endpoint({
    summary: "Get an export's progress and link",
    access: 'submissions:export',
    answer: { data: ExportResource },
  })
  async get(
    @Who() caller: Caller,
    @Param('form') form: string,
    @Param('id') id: string,
  ): Promise<{ data: ExportResource }> {
    return { data: await this.requests.get(caller, form, id) };
  }
}
