import { Controller, Get, Param, Query, Req, Res } from '@nestjs/common';
import { ApiQuery, ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { type Caller, Who } from '../access/caller.js';
import { Endpoint } from '../access/endpoint.js';
import { FORM_DOOR } from '../intake/form-door.js';
import { API_BASE } from '../platform/http/gateway.js';
import { Choice } from '../platform/input/fields.js';
import { Shown } from '../platform/openapi/shown.js';
import { FormDescription } from './description.js';
import { EmbedScript, SCRIPT_DOOR } from './embed-script.js';
import { SNIPPET_KINDS, type SnippetKind } from './snippet-for.js';
import { SnippetsService } from './snippets.service.js';

export class SnippetQuery {
  @Choice(SNIPPET_KINDS, { description: '`html` by default.' }) kind?: SnippetKind;
}

export class Snippet {
  @Shown('html', undefined, { choices: SNIPPET_KINDS }) kind!: string;
  @Shown(
    '<form action="https://forms.example.com/f/contact?version=1" method="post" accept-charset="UTF-8">...',
  )
  code!: string;
}

@ApiTags('Embedding')
@Controller()
export class SnippetsController {
  constructor(
    private readonly snippets: SnippetsService,
    private readonly script: EmbedScript,
  ) {}

  @Get(FORM_DOOR.path)
  @Endpoint({
    summary: 'Describe a form',
    description:
      'A browser gets a reference page. A private form needs `Authorization: Bearer <submission_token>`.',
    access: 'public',
    answer: { body: FormDescription },
    errors: [400, 401, 404, 410],
  })
  @ApiQuery({ name: 'version', required: false, type: 'integer', description: 'The newest by default.' })
  describe(
    @Req() request: Request,
    @Res() response: Response,
    @Param('public_id') publicId: string,
  ): Promise<void> {
    return this.snippets.describe(request, response, publicId);
  }

  @Get(SCRIPT_DOOR.path)
  @Endpoint({
    summary: 'The script that enhances `<form data-formhold>`',
    access: 'public',
    answer: { mediaTypes: ['text/javascript'] },
    errors: [404],
  })
  embed(@Res() response: Response, @Param('public_id') publicId: string): Promise<void> {
    return this.script.send(response, publicId);
  }

  @Get(`${API_BASE}/forms/:form/snippet`)
  @Endpoint({ summary: 'Get code that submits to a form', access: 'forms:read', answer: { data: Snippet } })
  async snippet(
    @Who() caller: Caller,
    @Param('form') form: string,
    @Query() { kind = 'html' }: SnippetQuery,
  ): Promise<{ data: Snippet }> {
    return { data: { kind, code: await this.snippets.code(caller, form, kind) } };
  }
}
