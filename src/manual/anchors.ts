/** The anchors of one page. Headings get the ones that git hosts make, so a link works in both places. */
export class Anchors {
  private readonly taken = new Set<string>();

  forHeading(text: string): string {
    const base = text
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    let anchor = base;
    for (let repeat = 1; this.taken.has(anchor); repeat++) anchor = `${base}-${repeat}`;
    this.taken.add(anchor);
    return anchor;
  }

  /** A name such as an error code is its own anchor, the first time that it appears. */
  forName(name: string): string | undefined {
    if (!/^\w+$/.test(name) || this.taken.has(name)) return undefined;
    this.taken.add(name);
    return name;
  }
}
