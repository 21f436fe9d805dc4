const VIEWER = [
  'forms:read',
  'submissions:read',
  'submissions:export',
  'webhooks:read',
  'tokens:read',
  'tokens:write',
  'team:read',
] as const;
const EDITOR = [...VIEWER, 'forms:write', 'submissions:write', 'webhooks:write'] as const;
const ADMIN = [...EDITOR, 'team:write', 'audit:read', 'billing:read', 'billing:write'] as const;

export const ABILITIES = [...ADMIN, 'team:own'] as const;
export type Ability = (typeof ABILITIES)[number];

export const ROLES = ['viewer', 'editor', 'admin', 'owner'] as const;
export type Role = (typeof ROLES)[number];

export const ROLE_ABILITIES: Record<Role, readonly Ability[]> = {
  viewer: VIEWER,
  editor: EDITOR,
  admin: ADMIN,
  owner: ABILITIES,
};

/** Those of `wanted` that `held` does not cover. No ability implies another. */
export function lacking(wanted: readonly Ability[], held: readonly Ability[]): Ability[] {
  return wanted.filter((ability) => !held.includes(ability));
}
