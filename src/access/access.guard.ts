import type { IncomingMessage } from 'node:http';
import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ApiError } from '../platform/errors/api-error.js';
import { BearerAuthenticator } from './bearer-authenticator.js';
import { type CalledRequest, requireAbilities, requireWholeTeam } from './caller.js';
import { ACCESS_RULE, type AccessRule } from './endpoint.js';

@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly bearer: BearerAuthenticator,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const rule = this.reflector.get<AccessRule | undefined>(ACCESS_RULE, context.getHandler());
    if (!rule) throw undeclaredRoute();
    if (rule.access === 'public') return true;

    const request = context.switchToHttp().getRequest<IncomingMessage & CalledRequest>();
    const caller = (request.caller = await this.bearer.authenticate(request));
    if (caller.team.deleted && !rule.inDeletedTeam) throw teamDeleted();
    if (rule.access !== 'any') requireAbilities(caller, rule.access);
    if (rule.teamWide) requireWholeTeam(caller);
    return true;
  }
}

function undeclaredRoute(): ApiError {
  return new ApiError({
    status: 403,
    code: 'undeclared_route',
    message: 'This route does not declare who may call it, so nobody may.',
    tip: 'This is a fault in Formhold; please report it.',
  });
}

function teamDeleted(): ApiError {
  return new ApiError({
    status: 401,
    code: 'team_deleted',
    message: 'This team has been deleted.',
    tip: 'For 30 days its owner can bring it back with POST /api/v1/team/restore.',
  });
}
