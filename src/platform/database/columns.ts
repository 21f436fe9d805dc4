import { Column } from 'typeorm';

/** Text that is compared byte by byte, such as an id: quicker, and ordered alike under every locale. */
export function KeyColumn(options: { primary?: boolean; nullable?: boolean } = {}): PropertyDecorator {
  return Column({ type: 'text', collation: 'C', ...options });
}

/** Milliseconds, as in JavaScript, so that a time read back equals the stored one and cursors are exact. */
export function TimeColumn(options: { nullable?: boolean } = {}): PropertyDecorator {
  return Column({ type: 'timestamptz', precision: 3, ...options });
}
