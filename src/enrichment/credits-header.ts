import type { ServerResponse } from 'node:http';
import {
  type CallHandler,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
  SetMetadata,
} from '@nestjs/common';
import { from, lastValueFrom, type Observable } from 'rxjs';
import type { CalledRequest } from '../access/caller.js';
import { Credits, type CreditTeam } from '../plans/credits.js';
import { limitsOf } from '../plans/plans.js';

const SPENDS_CREDITS = Symbol('spends credits');

/** The controller's answers tell the balance after the call, not before it. */
export function SpendsCredits(): ClassDecorator {
  return SetMetadata(SPENDS_CREDITS, true);
}

export async function tellCredits(
  credits: Credits,
  team: CreditTeam,
  response: ServerResponse,
): Promise<void> {
  if (limitsOf(team).ai_credits === null) return;
  const { remaining } = await credits.balance(team);
  const isMetered = remaining === 0 && (await credits.isMetered(team.id));
  if (response.headersSent) return;
  response.setHeader('X-Formhold-Credits-Remaining', String(remaining));
  if (isMetered) response.setHeader('X-Formhold-Metered', 'true');
}

@Injectable()
export class CreditsHeader implements NestInterceptor {
  constructor(private readonly credits: Credits) {}

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const team = context.switchToHttp().getRequest<CalledRequest>().caller?.team;
    if (!team) return next.handle();
    const response = context.switchToHttp().getResponse<ServerResponse>();
    const tell = (): Promise<void> => tellCredits(this.credits, team, response);
    if (Reflect.hasMetadata(SPENDS_CREDITS, context.getClass()))
      return from(lastValueFrom<unknown>(next.handle()).finally(tell));
    await tell();
    return next.handle();
  }
}
