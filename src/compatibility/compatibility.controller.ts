import { Controller, Get, Param, Post, Query, Req, Res } from '@nestjs/common';
import { ApiResponse, ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { type Caller, Who } from '../access/caller.js';
import { Endpoint } from '../access/endpoint.js';
import { SubmissionBody } from '../intake/submission-body.js';
import { Shown } from '../platform/openapi/shown.js';
import { ACCESS_KEY_DOOR, AccessKeyDoor } from './access-key-door.js';
import { HANDLER_DOOR, HandlerDoor } from './handler-door.js';
import { PLAIN_LIST_DOOR, PlainList, PlainListQuery, PlainPage } from './plain-list.js';

class Translated {
  @Shown(['utm_source'], 'Fields that were sent but not stored, since the schema lacks or hides them.', {
    optional: true,
  })
  ignored_fields?: string[];
}

export class AccessKeyAnswer extends Translated {
  @Shown(true) success!: true;
  @Shown('Submission received') message!: string;
}

export class HandlerAnswer extends Translated {
  @Shown(true) ok!: true;
}

@ApiTags('Intake')
@Controller()
export class CompatibilityController {
  constructor(
    private readonly accessKeyDoor: AccessKeyDoor,
    private readonly handlerDoor: HandlerDoor,
    private readonly list: PlainList,
  ) {}

  @Post(ACCESS_KEY_DOOR.path)
  @Endpoint({
    summary: 'Submit a form that the body names',
    description:
      "`access_key` is the form's public id; `redirect`, `subject`, `from_name` and `replyto` are control fields. " +
      'Success is JSON if `Content-Type` or `Accept` says so, else a redirect or a page. Errors add `success: false`.',
    access: 'public',
    answer: { body: AccessKeyAnswer },
    errors: [400, 401, 403, 404, 408, 409, 410, 413, 415, 422, 429, 503],
  })
  @ApiResponse({ status: 302, description: 'Success, when there is a redirect and no header says JSON.' })
  @SubmissionBody({ access_key: 'contact' })
  submitByKey(@Req() request: Request, @Res() response: Response): Promise<void> {
    return this.accessKeyDoor.submit(request, response);
  }

  @Post(HANDLER_DOOR.path)
  @Endpoint({
    summary: 'Submit a form by its handler id',
    description:
      'The handler id is the public id. One that never existed gets a 200 too, and nothing is stored. ' +
      'Spam is stored and answered with 422. Errors add `_tip` and `_docs`.',
    access: 'public',
    answer: { body: HandlerAnswer },
    errors: [400, 401, 403, 404, 408, 409, 410, 413, 415, 422, 429, 503],
  })
  @ApiResponse({ status: 303, description: 'Success, when `Accept` prefers HTML.' })
  @SubmissionBody()
  submitToHandler(
    @Req() request: Request,
    @Res() response: Response,
    @Param('handler_id') handlerId: string,
  ): Promise<void> {
    return this.handlerDoor.submit(request, response, handlerId);
  }

  @Get(PLAIN_LIST_DOOR.path)
  @Endpoint({
    summary: 'List submissions in a plain shape',
    description: 'Newest first, without spam. Errors add `success: false`.',
    access: 'submissions:read',
    answer: { body: PlainPage },
  })
  listSubmissions(@Who() caller: Caller, @Query() query: PlainListQuery): Promise<PlainPage> {
    return this.list.page(caller, query);
  }
}
