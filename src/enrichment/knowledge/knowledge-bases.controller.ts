import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, Who } from '../../access/caller.js';
import { Endpoint } from '../../access/endpoint.js';
import { API_BASE } from '../../platform/http/gateway.js';
import { type Page, PageQuery } from '../../platform/lists/paging.js';
import { OK, Ok } from '../../platform/openapi/answers.js';
import { KnowledgeBaseChanges, KnowledgeBaseResource, NewKnowledgeBase } from './knowledge-base.shapes.js';
import { KnowledgeBases } from './knowledge-bases.js';

const READ = { access: 'forms:read', teamWide: true, answer: { data: KnowledgeBaseResource } } as const;
const WRITE = { ...READ, access: 'forms:write' } as const;

@ApiTags('Knowledge bases')
@Controller(`${API_BASE}/knowledge-bases`)
export class KnowledgeBasesController {
  constructor(private readonly bases: KnowledgeBases) {}

  @Get()
  @Endpoint({ ...READ, summary: 'List knowledge bases', answer: { page: KnowledgeBaseResource } })
  list(@Who() caller: Caller, @Query() query: PageQuery): Promise<Page<KnowledgeBaseResource>> {
    return this.bases.list(caller, query);
  }

  @Post()
  @Endpoint({ ...WRITE, summary: 'Create a knowledge base', status: 201, errors: [409] })
  async create(
    @Who() caller: Caller,
    @Body() input: NewKnowledgeBase,
  ): Promise<{ data: KnowledgeBaseResource }> {
    return { data: await this.bases.create(caller, input) };
  }

  @Get(':id')
  @Endpoint({ ...READ, summary: 'Get a knowledge base' })
  async get(@Who() caller: Caller, @Param('id') id: string): Promise<{ data: KnowledgeBaseResource }> {
    return { data: await this.bases.get(caller, id) };
  }

  @Put(':id')
  @Endpoint({ ...WRITE, summary: 'Change a knowledge base' })
  async update(
    @Who() caller: Caller,
    @Param('id') id: string,
    @Body() changes: KnowledgeBaseChanges,
  ): Promise<{ data: KnowledgeBaseResource }> {
    return { data: await this.bases.update(caller, id, changes) };
  }

  @Delete(':id')
  @Endpoint({ ...WRITE, summary: 'Delete a knowledge base', answer: { body: Ok }, errors: [409] })
  delete(@Who() caller: Caller, @Param('id') id: string): Promise<Ok> {
    return this.bases.delete(caller, id).then(() => OK);
  }
}
