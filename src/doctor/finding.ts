export interface Finding {
  /** A remark is worth reading, but nothing is broken. */
  level: 'fine' | 'remark' | 'fault';
  /** What was found and, unless it is fine, how to mend it. */
  message: string;
}

export const fine = (message: string): Finding => ({ level: 'fine', message });
export const remark = (message: string): Finding => ({ level: 'remark', message });
export const fault = (message: string): Finding => ({ level: 'fault', message });

/** Names an unforeseen error by its code, since its text may quote a setting. */
export function codeOf(error: unknown): string {
  const { code, name } = Object(error) as Partial<NodeJS.ErrnoException>;
  return code ?? name ?? 'unknown cause';
}
