import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, Who } from '../access/caller.js';
import { Endpoint } from '../access/endpoint.js';
import { API_BASE } from '../platform/http/gateway.js';
import type { Page } from '../platform/lists/paging.js';
import { AuditLog, AuditQuery, AuditResource } from './audit-log.js';

@ApiTags('Team')
@Controller(`${API_BASE}/audit-log`)
export class AuditController {
  constructor(private readonly log: AuditLog) {}

  @Get()
  @Endpoint({
    summary: 'List who changed what',
    access: 'audit:read',
    teamWide: true,
    answer: { page: AuditResource },
  })
  list(@Who() caller: Caller, @Query() query: AuditQuery): Promise<Page<AuditResource>> {
    return this.log.list(caller, query);
  }
}
