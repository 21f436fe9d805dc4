import { ABILITIES, type Ability } from '../access/abilities.js';
import { ChoiceList, Flag, Text, TextList } from '../platform/input/fields.js';
import { DATE_OR_TIME } from '../platform/input/time-range.js';

export class NewToken {
  @Text({ required: true, max: 100, example: 'CI bot' }) name!: string;

  @ChoiceList(ABILITIES, {
    required: true,
    minItems: 1,
    example: ['forms:read', 'submissions:read'],
    description:
      '`forms:write` and `webhooks:write` choose where submissions are sent, so they can expose them.',
  })
  abilities!: Ability[];

  @TextList({
    max: 40,
    minItems: 1,
    maxItems: 100,
    nullable: true,
    description: "The only forms that exist for the token; null for all. Default: the calling token's.",
  })
  form_ids?: string[] | null;

  @Text({
    max: 40,
    format: DATE_OR_TIME,
    nullable: true,
    description: "A time, or a date (its start in UTC); null for never. Default: the calling token's.",
  })
  expires_at?: string | null;
}

export class RevokeQuery {
  @Flag({ description: 'Also revokes every token descended from this one, except the token in use.' })
  cascade?: boolean;
}
