/** What each prefix stands for at the point that has been read to. */
export class Namespaces {
  private readonly uris = new Map<string, string>().set('', '').set('xml', 'xml');
  private readonly shadowed: { prefix: string; uri: string | undefined; depth: number }[] = [];

  get(prefix: string): string | undefined {
    return this.uris.get(prefix);
  }

  bind(prefix: string, uri: string, depth: number): void {
    this.shadowed.push({ prefix, uri: this.uris.get(prefix), depth });
    this.uris.set(prefix, uri);
  }

  /** Undoes the declarations of the elements at this depth and below it. */
  leave(depth: number): void {
    const { shadowed, uris } = this;
    while (shadowed.length > 0 && shadowed[shadowed.length - 1]!.depth >= depth) {
      const { prefix, uri } = shadowed.pop()!;
      if (uri === undefined) uris.delete(prefix);
      else uris.set(prefix, uri);
    }
  }
}
