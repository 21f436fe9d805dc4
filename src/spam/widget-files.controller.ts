import { Controller, Get, Param, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { Endpoint } from '../access/endpoint.js';
import { notFound } from '../platform/errors/api-error.js';
import { widgetFile } from './widget-files.js';

@ApiTags('Intake')
@Controller()
export class WidgetFilesController {
  @Get('captcha/:file')
  @Endpoint({
    summary: 'A script or style sheet of the captcha widgets',
    access: 'public',
    answer: { mediaTypes: ['text/javascript', 'text/css'] },
    errors: [404],
  })
  async serve(@Param('file') name: string, @Res() response: Response): Promise<void> {
    const text = await widgetFile(name);
    if (text === undefined) throw notFound('file');
    response.set({
      'Content-Type': name.endsWith('.css') ? 'text/css' : 'text/javascript',
      'Content-Security-Policy': "default-src 'none'",
      'Access-Control-Allow-Origin': '*',
      'Cross-Origin-Resource-Policy': 'cross-origin',
      'Cache-Control': 'public, max-age=3600',
    });
    response.send(text);
  }
}
