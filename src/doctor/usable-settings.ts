import { type Environment, InvalidSettings, Settings } from '../platform/config/settings.js';

/** These hold only as a whole. */
const FAMILY = /^(S3|OIDC|AI|STRIPE)_/;

export interface UsableSettings {
  /** With every bad setting left out. */
  settings: Settings;
  problems: string[];
  /** Takes a setting's name, or a family's, such as `S3`. */
  isBad(name: string): boolean;
}

const familyOf = (name: string): string => FAMILY.exec(name)?.[1] ?? name;

export function readUsableSettings(environment: Environment): UsableSettings {
  const problems: string[] = [];
  const bad = new Set<string>();
  for (;;) {
    const rest = Object.entries(environment).filter(([name]) => !bad.has(familyOf(name)));
    try {
      return { settings: new Settings(Object.fromEntries(rest)), problems, isBad: (name) => bad.has(name) };
    } catch (error) {
      if (!(error instanceof InvalidSettings)) throw error;
      const known = bad.size;
      problems.push(...error.problems);
      for (const problem of error.problems) bad.add(familyOf(/^\w*/.exec(problem)![0]));
      if (bad.size === known) throw error;
    }
  }
}
