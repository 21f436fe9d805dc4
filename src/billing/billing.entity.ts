import { Column, Entity, ForeignKey } from 'typeorm';
import { KeyColumn, TimeColumn } from '../platform/database/columns.js';

/** A team's customer at Stripe, and its subscription as last read. */
@Entity('billing_accounts')
export class BillingAccount {
  @KeyColumn({ primary: true }) @ForeignKey('teams', { onDelete: 'CASCADE' }) team_id!: string;
  @Column('text', { unique: true }) customer_id!: string;
  @Column('text', { nullable: true }) checkout_id!: string | null;
  @Column('text', { nullable: true }) subscription_id!: string | null;
  @Column('text', { nullable: true }) status!: string | null;
  @Column('text', { nullable: true }) price_id!: string | null;
  @TimeColumn({ nullable: true }) period_end!: Date | null;
  /** The subscription is set to end. */
  @Column('boolean', { default: false }) ending!: boolean;
  /** The team's plan comes from the subscription. */
  @Column('boolean', { default: false }) paid!: boolean;
  @Column('boolean', { default: false }) meters_submissions!: boolean;
  @Column('boolean', { default: false }) meters_credits!: boolean;
  /** How much of the team's use, over all time, is already reported or was not to be charged. */
  @Column('bigint', { default: 0 }) settled_submissions!: number;
  @Column('bigint', { default: 0 }) settled_credits!: number;
}

@Entity('stripe_events')
export class StripeEvent {
  @KeyColumn({ primary: true }) id!: string;
  @TimeColumn() received_at!: Date;
}
