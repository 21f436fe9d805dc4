import { Injectable } from '@nestjs/common';
import type { Form } from '../forms/form.entity.js';
import type { Transaction } from '../platform/database/database.js';
import type { MailHints } from './submission.entity.js';

export interface SubmissionEvent {
  type: 'submission.created' | 'submission.flagged';
  submissionId: string;
  form: Form;
  hints: MailHints;
}

/** Somewhere that submissions go. Call `FormEvents.announceChange` when what it `wants` changes. */
export interface Destination {
  /** Intake caches the answer, and writes no job for a form that no destination wants. */
  wants(form: Form): Promise<boolean> | boolean;
  /** Writes the jobs that these events owe. Each event comes once; it may be for a form that this one does not want. */
  handOn(transaction: Transaction, events: SubmissionEvent[]): Promise<void>;
}

@Injectable()
export class Destinations {
  private readonly all: Destination[] = [];

  add(destination: Destination): void {
    this.all.push(destination);
  }

  async anyWants(form: Form): Promise<boolean> {
    for (const destination of this.all) if (await destination.wants(form)) return true;
    return false;
  }

  async handOn(transaction: Transaction, events: SubmissionEvent[]): Promise<void> {
    if (events.length === 0) return;
    for (const destination of this.all) await destination.handOn(transaction, events);
  }
}
