import { Controller, Get, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { Endpoint } from '../access/endpoint.js';
import { unavailable } from '../platform/errors/api-error.js';
import { prefersHtml, sendJson } from '../platform/http/answers.js';
import { Shown } from '../platform/openapi/shown.js';
import { sendRedirect } from '../platform/pages/send-redirect.js';
import { Readiness } from './readiness.js';

export class ServiceStatus {
  @Shown('Formhold') service!: string;
  @Shown('ok') status!: string;
}

const STATUS: ServiceStatus = { service: 'Formhold', status: 'ok' };

@ApiTags('Service')
@Controller()
export class HealthController {
  constructor(private readonly readiness: Readiness) {}

  @Get()
  @Endpoint({
    summary: 'Name the service, or send a browser to the dashboard',
    access: 'public',
    answer: { body: ServiceStatus },
  })
  home(@Req() request: Request, @Res() response: Response): void {
    response.setHeader('Vary', 'Accept');
    if (prefersHtml(request)) sendRedirect(response, 302, '/app');
    else sendJson(response, 200, STATUS);
  }

  @Get('health/live')
  @Endpoint({ summary: 'Probe: the process answers', access: 'public', answer: { body: ServiceStatus } })
  live(): ServiceStatus {
    return STATUS;
  }

  @Get('health/ready')
  @Endpoint({
    summary: 'Probe: the database takes writes, and jobs are run',
    access: 'public',
    answer: { body: ServiceStatus },
    errors: [503],
  })
  async ready(): Promise<ServiceStatus> {
    const problem = await this.readiness.problem();
    if (problem) throw unavailable(problem);
    return STATUS;
  }
}
