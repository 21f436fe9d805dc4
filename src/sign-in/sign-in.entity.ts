import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { KeyColumn, TimeColumn } from '../platform/database/columns.js';

@Entity('password_resets')
export class PasswordReset {
  @Column('text', { primary: true }) secret_hash!: string;
  @KeyColumn() @ForeignKey('users', { onDelete: 'CASCADE' }) user_id!: string;
  @TimeColumn() expires_at!: Date;
}

/** Not yet an account: it claims nothing until the address is verified. */
@Entity('sign_ups')
export class SignUp {
  @Column('text', { primary: true }) secret_hash!: string;
  @Column('text') email!: string;
  @Column('text') password_hash!: string;
  @Column('text') team_name!: string;
  @TimeColumn() expires_at!: Date;
}

/** A password check that failed or is under way. */
@Entity('password_attempts')
export class PasswordAttempt {
  @KeyColumn({ primary: true }) id!: string;
  /** A hash of the email address, which need not have an account. */
  @Column('text') @Index() account!: string;
  @Column('text') @Index() ip!: string;
  @TimeColumn() expires_at!: Date;
}
