import { Controller, Get, Param, Post, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { Endpoint } from '../../access/endpoint.js';
import { Background } from '../../platform/background/background.js';
import { Settings } from '../../platform/config/settings.js';
import { clientAddress } from '../../platform/network/client-address.js';
import { sendPage } from '../../platform/pages/send-page.js';
import { DownloadPage } from './download-page.js';
import { OneTimeDownloads } from './one-time-downloads.js';

@ApiTags('Exports')
@Controller('downloads')
export class OneTimeDownloadsController {
  constructor(
    private readonly downloads: OneTimeDownloads,
    private readonly background: Background,
    private readonly settings: Settings,
  ) {}

  @Get(':token')
  @Endpoint({
    summary: "Show an export's download page",
    access: 'public',
    answer: { mediaTypes: ['text/html'] },
    errors: [410],
  })
  async page(@Param('token') token: string, @Res() response: Response): Promise<void> {
    sendPage(response, DownloadPage(await this.downloads.find(token)));
  }

  @Post(':token')
  @Endpoint({
    summary: 'Download an export, once',
    access: 'public',
    answer: { mediaTypes: ['*/*'] },
    errors: [409, 410],
  })
  download(@Param('token') token: string, @Req() request: Request, @Res() response: Response): Promise<void> {
    const ip = clientAddress(request, this.settings.trustProxy);
    return this.background.finishBeforeStop(this.downloads.send(token, ip, response));
  }
}
