import { Controller, Get, Param, Post, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { Endpoint } from '../access/endpoint.js';
import { operatorIn } from '../audit/audit.js';
import { Settings } from '../platform/config/settings.js';
import { Database } from '../platform/database/database.js';
import { notFound } from '../platform/errors/api-error.js';
import { sendPage } from '../platform/pages/send-page.js';
import { sendRedirect } from '../platform/pages/send-redirect.js';
import { Activations } from '../quick-setup/activations.js';
import { RateLimiter } from '../rate-limits/rate-limiter.js';
import { findAccount, findPayer } from './accounts.js';
import { BillingLinks } from './billing-links.js';
import { PaidPage, PayPage } from './billing-pages.js';
import { Checkouts } from './checkouts.js';
import { StripeGateway } from './stripe-gateway.js';

const HTML = { mediaTypes: ['text/html'] };

@ApiExcludeController()
@Controller('pay/:token')
export class PayController {
  constructor(
    private readonly stripe: StripeGateway,
    private readonly links: BillingLinks,
    private readonly checkouts: Checkouts,
    private readonly database: Database,
    private readonly limiter: RateLimiter,
    private readonly settings: Settings,
    activations: Activations,
  ) {
    if (settings.billingOn) activations.offerPaymentLink((teamId) => links.urlFor('pay', teamId));
  }

  @Get()
  @Endpoint({ summary: 'Offer a subscription', access: 'public', answer: HTML })
  async show(
    @Param('token') token: string,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    this.stripe.requireOn();
    const teamId = this.links.subjectOf('pay', token);
    const owner = await findPayer(this.database, teamId);
    if (!owner) throw notFound('team');
    const hasPaid = 'paid' in request.query || (await findAccount(this.database, teamId))?.paid;
    const { sendsMail } = this.settings;
    sendPage(response, hasPaid ? PaidPage({ sendsMail }) : PayPage({ teamName: owner.team_name, sendsMail }));
  }

  @Post()
  @Endpoint({ summary: 'Go to Checkout', access: 'public', answer: HTML })
  async pay(@Param('token') token: string, @Res() response: Response): Promise<void> {
    const { setupPrice } = this.stripe.config;
    const teamId = this.links.subjectOf('pay', token);
    await this.limiter.take([{ key: `pay ${teamId}`, scope: 'account', limit: 10, windowSeconds: 3600 }]);
    const page = this.links.urlFor('pay', teamId);
    const back = { success_url: `${page}?paid`, cancel_url: page };
    sendRedirect(response, 303, await this.checkouts.start(operatorIn(teamId), setupPrice, back));
  }
}
