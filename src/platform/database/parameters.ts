/** Collects a statement's values while its text is put together, so that no value ever enters the text. */
export class Parameters {
  readonly values: unknown[] = [];

  add(value: unknown): string {
    return `$${this.values.push(value)}`;
  }
}
