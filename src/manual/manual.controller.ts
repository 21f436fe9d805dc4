import { Controller, Get, Param, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { Endpoint } from '../access/endpoint.js';
import { sendPage } from '../platform/pages/send-page.js';
import { manualPage } from './manual-page.js';

@ApiTags('Service')
@Controller('manual')
export class ManualController {
  @Get(':page')
  @Endpoint({
    summary: 'A page of the manual',
    access: 'public',
    answer: { mediaTypes: ['text/html'] },
    errors: [404],
  })
  async manual(@Param('page') page: string, @Res() response: Response): Promise<void> {
    sendPage(response, await manualPage(page));
  }
}
