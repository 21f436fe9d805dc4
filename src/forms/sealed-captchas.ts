import { FRESH_VALUES, type SealedPlace } from '../platform/secrets/sealed-place.js';

const SEALED = `(spam #>> '{captcha,sealed_secret}')`;

// The value is replaced in the text, since jsonb would reorder the settings' keys.
export const SEALED_CAPTCHAS: SealedPlace = {
  read: `SELECT id, ${SEALED} AS sealed FROM forms WHERE ${SEALED} IS NOT NULL`,
  write: `UPDATE forms SET spam = replace(spam::text, ${SEALED}, fresh.sealed)::json
          FROM ${FRESH_VALUES} WHERE forms.id = fresh.id`,

  async forget(transaction) {
    const forms = await transaction.rows<{ id: string; team_id: string; name: string }>(
      `UPDATE forms SET spam = replace(spam::text, '"' || ${SEALED} || '"', 'null')::json
       WHERE ${SEALED} IS NOT NULL RETURNING id, team_id, name`,
    );
    return forms.map(({ id, team_id, name }) => ({
      kind: 'captcha',
      team_id,
      id,
      description: `The captcha of the form ${JSON.stringify(name)}: enter its secret. Until then, tokens pass unchecked.`,
    }));
  },
};
