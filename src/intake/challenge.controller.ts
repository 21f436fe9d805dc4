import { Controller, Get, Header, Param } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Endpoint } from '../access/endpoint.js';
import { notFound } from '../platform/errors/api-error.js';
import { Shown } from '../platform/openapi/shown.js';
import { Altcha } from '../spam/altcha.js';
import { FORM_DOOR } from './form-door.js';
import { LiveForms } from './live-forms.js';

export class AltchaChallenge {
  @Shown({ algorithm: 'PBKDF2/SHA-256', cost: 1000 }) parameters!: object;
  @Shown('9f2c...') signature?: string;
}

@ApiTags('Intake')
@Controller()
export class ChallengeController {
  constructor(
    private readonly forms: LiveForms,
    private readonly altcha: Altcha,
  ) {}

  @Get(`${FORM_DOOR.path}/challenge`)
  @Header('Cache-Control', 'no-store')
  @Endpoint({
    summary: 'Get an ALTCHA challenge',
    description: 'Its solution works once, on this form, within an hour.',
    access: 'public',
    answer: { body: AltchaChallenge },
    errors: [404],
  })
  async challenge(@Param('public_id') publicId: string): Promise<AltchaChallenge> {
    const form = await this.forms.find(publicId);
    if (form.spam.captcha?.provider !== 'altcha') throw notFound('ALTCHA captcha on this form');
    return this.altcha.challenge(form.id);
  }
}
