import { Body, Controller, Get, Param, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, Who } from '../../access/caller.js';
import { Endpoint } from '../../access/endpoint.js';
import { API_BASE } from '../../platform/http/gateway.js';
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
