import { ForwardMigration } from './forward-migration.js';

export class WholeAnswers1797811200000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE forms ADD COLUMN unknown_fields text NOT NULL DEFAULT 'drop';
    ALTER TABLE submissions ADD COLUMN extra_fields json, ADD COLUMN ignored json, ADD COLUMN reply_to text;

    -- Until now, _replyto was kept only where a mail or a reply still needed it.
    UPDATE submissions SET reply_to = coalesce(unsent->>'replyTo', reply->>'replyTo')
    WHERE coalesce(unsent->>'replyTo', reply->>'replyTo') IS NOT NULL;
    UPDATE submissions SET reply_to = waiting.address
    FROM (SELECT submission_id, coalesce(data->'hints'->>'replyTo', data->>'replyTo') AS address FROM jobs) AS waiting
    WHERE submissions.id = waiting.submission_id AND waiting.address IS NOT NULL AND reply_to IS NULL;`;
}
