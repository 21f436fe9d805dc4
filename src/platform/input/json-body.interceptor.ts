import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import { ROUTE_ARGS_METADATA } from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import type { Request } from 'express';
import type { Observable } from 'rxjs';
import { readJsonObject } from '../body/read-body.js';

/** Reads the body for handlers that take `@Body()`. It runs after the guards, so a refused caller's body is never parsed. */
@Injectable()
export class JsonBodyInterceptor implements NestInterceptor {
  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const parameters = Reflect.getMetadata(
      ROUTE_ARGS_METADATA,
      context.getClass(),
      context.getHandler().name,
    ) as object | undefined;
    if (Object.keys(parameters ?? {}).some((key) => key.startsWith(`${RouteParamtypes.BODY}:`))) {
      const request = context.switchToHttp().getRequest<Request>();
      request.body = await readJsonObject(request);
    }
    return next.handle();
  }
}
