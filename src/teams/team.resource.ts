import { type Role, ROLES } from '../access/abilities.js';
import { Shown, ShownTime } from '../platform/openapi/shown.js';
import { TeamSummary, UserSummary } from './me.controller.js';

export class TeamResource extends TeamSummary {
  @ShownTime() created_at!: Date;
  @ShownTime('Set while the team is deleted and can be restored.', { nullable: true })
  deleted_at!: Date | null;
}

export class MemberResource extends UserSummary {
  @Shown('editor', undefined, { choices: ROLES }) role!: Role;
  @ShownTime('When the user joined.') created_at!: Date;
}
