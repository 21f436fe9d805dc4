/** Reads one object of a schema's definition, and reports each fault under its place. */
export class DefinitionReader {
  private readonly unread: Set<string>;
  private readonly source: Record<string, unknown>;

  constructor(
    given: unknown,
    private readonly place: string,
    private readonly faults: Map<string, string[]>,
  ) {
    const isObject = typeof given === 'object' && given !== null && !Array.isArray(given);
    if (!isObject) faults.set(place, ['Must be an object.']);
    this.source = isObject ? (given as Record<string, unknown>) : {};
    this.unread = new Set(Object.keys(this.source));
  }

  fail(key: string, message: string): undefined {
    if (!this.faults.has(this.place) && !this.faults.has(`${this.place}.${key}`))
      this.faults.set(`${this.place}.${key}`, [message]);
    return undefined;
  }

  /** Null counts as left out. */
  take(key: string): unknown {
    this.unread.delete(key);
    return Object.hasOwn(this.source, key) ? (this.source[key] ?? undefined) : undefined;
  }

  child(key: string, given: unknown = this.take(key) ?? {}): DefinitionReader {
    return new DefinitionReader(given, `${this.place}.${key}`, this.faults);
  }

  /** An empty string counts as left out. */
  text(key: string, longest: number): string | undefined {
    const value = this.take(key);
    if (value === undefined || value === '') return undefined;
    if (typeof value === 'string' && value.length <= longest) return value;
    return this.fail(key, `Must be a string of at most ${longest} characters.`);
  }

  flag(key: string): boolean | undefined {
    const value = this.take(key);
    return value === undefined || typeof value === 'boolean'
      ? value
      : this.fail(key, 'Must be true or false.');
  }

  wholeNumber(key: string, min: number, max: number): number | undefined {
    const value = this.take(key);
    if (value === undefined) return undefined;
    if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) return value;
    return this.fail(key, `Must be a whole number from ${min} to ${max}.`);
  }

  /** One of a few words. */
  choice<Word extends string>(key: string, words: readonly Word[], given: unknown): Word | undefined {
    return words.find((word) => word === given) ?? this.fail(key, `Must be one of ${words.join(', ')}.`);
  }

  checked<Value>(key: string, isRight: (value: unknown) => value is Value, fault: string): Value | undefined {
    const value = this.take(key);
    return value === undefined || isRight(value) ? value : this.fail(key, fault);
  }

  list(key: string, most: number): unknown[] {
    const value = this.take(key);
    if (Array.isArray(value) && value.length > 0 && value.length <= most) return value;
    return this.fail(key, `Must be a list of 1 to ${most} items.`) ?? [];
  }

  has(key: string): boolean {
    return Object.hasOwn(this.source, key) && (this.source[key] ?? undefined) !== undefined;
  }

  refuseOtherKeys(message: string): void {
    for (const key of this.unread) if (this.has(key)) this.fail(key, message);
  }
}
