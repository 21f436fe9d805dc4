import { Controller, Get, Param, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { Endpoint } from '../access/endpoint.js';
import { DashboardFiles } from './dashboard-files.js';

@ApiExcludeController()
@Controller('app')
export class DashboardController {
  constructor(private readonly files: DashboardFiles) {}

  @Get('assets/:name')
  @Endpoint({ summary: 'A file of the dashboard', access: 'public', answer: { mediaTypes: ['*/*'] } })
  asset(@Req() request: Request, @Res() response: Response, @Param('name') name: string): Promise<void> {
    return this.files.sendAsset(request, response, name);
  }

  @Get('{*screen}')
  @Endpoint({ summary: 'The dashboard', access: 'public', answer: { mediaTypes: ['text/html'] } })
  screen(@Res() response: Response): Promise<void> {
    return this.files.sendShell(response);
  }

  @Get()
  @Endpoint({ summary: 'The dashboard', access: 'public', answer: { mediaTypes: ['text/html'] } })
  start(@Res() response: Response): Promise<void> {
    return this.files.sendShell(response);
  }
}
