import { detached } from '../../core/text.js';

export const NAME_PART = String.raw`[\p{L}_][\p{L}\p{N}\p{M}_.\u00b7-]{0,1000}`;
const NAME = new RegExp(`^(?:(${NAME_PART}):)?(${NAME_PART})$`, 'u');
const MAX_REMEMBERED = 20_000;

/** What a prefix stands for at the point that has been read to. */
export interface Binding {
  uri: string | undefined;
}

export interface Name {
  readonly tag: string;
  readonly local: string;
  readonly prefix: string;
  readonly binding: Binding;
  /** For `xmlns` and `xmlns:prefix`: the binding that the attribute sets. */
  readonly declares: Binding | undefined;
  /** The number of the last tag that had it as an attribute, which tells a repeat at no cost. */
  seenAt: number;
}

/** Checks each name of a document once, and keeps the namespaces that are in force. */
export class Names {
  private readonly names = new Map<string, Name>();
  private readonly bindings = new Map<string, Binding>([
    ['', { uri: '' }],
    ['xml', { uri: 'xml' }],
    ['xmlns', { uri: 'xmlns' }],
  ]);
  private readonly shadowed: { binding: Binding; uri: string | undefined; depth: number }[] = [];

  /** Undefined if the text is no name. */
  get(text: string): Name | undefined {
    return this.names.get(text) ?? this.add(detached(text));
  }

  private add(tag: string): Name | undefined {
    const [, prefix = '', local] = NAME.exec(tag) ?? [];
    if (local === undefined) return undefined;
    const declares = tag === 'xmlns' ? this.bindingOf('') : prefix === 'xmlns' ? this.bindingOf(local) : undefined;
    const name = { tag, local, prefix, binding: this.bindingOf(prefix), declares, seenAt: -1 };
    this.names.set(tag, name);
    return name;
  }

  private bindingOf(prefix: string): Binding {
    let binding = this.bindings.get(prefix);
    if (!binding) this.bindings.set(prefix, (binding = { uri: undefined }));
    return binding;
  }

  bind(binding: Binding, uri: string, depth: number): void {
    this.shadowed.push({ binding, uri: binding.uri, depth });
    binding.uri = uri;
  }

  /** Undoes the declarations of the elements at this depth and below it. */
  leave(depth: number): void {
    const { shadowed } = this;
    while (shadowed.length > 0 && shadowed[shadowed.length - 1]!.depth >= depth) {
      const { binding, uri } = shadowed.pop()!;
      binding.uri = uri;
    }
  }

  /** Between tags: keeps memory flat in a document whose names never repeat. */
  forgetIfMany(): void {
    if (this.names.size < MAX_REMEMBERED) return;
    this.names.clear();
    for (const [prefix, { uri }] of this.bindings) if (uri === undefined) this.bindings.delete(prefix);
  }
}
