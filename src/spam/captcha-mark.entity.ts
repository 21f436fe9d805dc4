import { Column, Entity, Index } from 'typeorm';
import { KeyColumn } from '../platform/database/columns.js';
import type { Transaction } from '../platform/database/database.js';

/** Something that may happen once until it expires: the use of a solution, or a warning to a form's owner. */
@Entity('captcha_marks')
export class CaptchaMark {
  @KeyColumn({ primary: true }) key!: string;
  @Column('timestamptz') @Index() expires_at!: Date;
}

const CLAIM = `
  INSERT INTO captcha_marks AS marks (key, expires_at) VALUES ($1, now() + make_interval(secs => $2))
  ON CONFLICT (key) DO UPDATE SET expires_at = excluded.expires_at WHERE marks.expires_at < now()
  RETURNING 1`;

/** True for exactly one caller, on any node. */
export async function claimMark(
  sql: Pick<Transaction, 'rows'>,
  key: string,
  seconds: number,
): Promise<boolean> {
  return (await sql.rows(CLAIM, [key, seconds])).length > 0;
}
