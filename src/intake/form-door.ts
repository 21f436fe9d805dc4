import type { IncomingMessage, ServerResponse } from 'node:http';
import { Injectable } from '@nestjs/common';
import { endpointOf } from '../forms/form.resource.js';
import { Settings } from '../platform/config/settings.js';
import { ApiError } from '../platform/errors/api-error.js';
import { prefersHtml } from '../platform/http/answers.js';
import { Gateway } from '../platform/http/gateway.js';
import { Admission } from './admission.js';
import { forFormspreeClient } from './formspree-errors.js';
import { LiveForms } from './live-forms.js';
import { IntakePipeline } from './pipeline.js';
import { sendReceipt } from './send-receipt.js';

/** `POST /f/{public_id}`. */
@Injectable()
export class FormDoor {
  constructor(
    private readonly forms: LiveForms,
    private readonly admission: Admission,
    private readonly pipeline: IntakePipeline,
    private readonly settings: Settings,
    gateway: Gateway,
  ) {
    gateway.openToAnyOrigin('/f/');
    // Unusual spellings of the path reach the same method through the controller.
    gateway.addDirectRoute({
      route: '/f/:public_id',
      pattern: /^\/f\/([a-z0-9-]+)(?:\?|$)/,
      handle: (request, response, publicId) => this.submit(request, response, publicId),
    });
  }

  async submit(request: IncomingMessage, response: ServerResponse, publicId: string): Promise<void> {
    try {
      const form = await this.forms.find(publicId);
      await this.admission.admit(form, request, response);
      const receipt = await this.pipeline.receive(form, request);
      sendReceipt(request, response, receipt, endpointOf(form, this.settings.publicUrl));
    } catch (error) {
      const isFormspreeClient = request.headers['formspree-client'] !== undefined && !prefersHtml(request);
      throw isFormspreeClient && error instanceof ApiError ? forFormspreeClient(error) : error;
    }
  }
}
