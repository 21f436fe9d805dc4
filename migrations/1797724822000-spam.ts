import { ForwardMigration } from './forward-migration.js';

export class Spam1797724822000 extends ForwardMigration {
  protected readonly sql = `
    UPDATE forms SET spam = json_build_object(
      'honeypot_fields', spam -> 'honeypot_fields', 'rules', '[]'::json, 'heuristics', true, 'captcha', NULL);

    CREATE TABLE captcha_marks (
      key text COLLATE "C" PRIMARY KEY,
      expires_at timestamptz NOT NULL
    );
    CREATE INDEX ON captcha_marks (expires_at);`;
}
