import type { Labels } from '../../model/labels.js';
import { idRank, idsAmong } from './nearest-id.js';
import { productRank } from './nearest-product.js';

/** YAML between `---`, or TOML between `+++` or in a code fence, at the very start of a Markdown file. */
const FRONT_MATTER =
  /^\s*(?:---[ \t]*\r?\n[^]*?\n(?:---|\.\.\.)|\+\+\+[ \t]*\r?\n[^]*?\n\+\+\+|```(?:toml|ya?ml)[ \t]*\r?\n[^]*?\n```)[ \t]*(?:\r?\n|$)/;
/** A key at the start of a line, and its value with any indented lines or list items below it. */
const FIELD = /^([\w-]+)[ \t]*[:=](.*(?:\r?\n[ \t-].*)*)/gm;

export interface FrontMatter {
  readonly labels: Labels;
  /** The offset past it. */
  readonly end: number;
}

/** The front matter of an advisory has its own id or none: those of related advisories stand in it too. */
export function frontMatterOf(text: string): FrontMatter | undefined {
  const [block] = FRONT_MATTER.exec(text.slice(0, 64 * 1024)) ?? [];
  if (block === undefined) return undefined;
  const fields = [...block.matchAll(FIELD)].map(([, name = '', value = '']) => ({
    name,
    text: value
      .replace(/\s#.*|\n\s*-+/g, ' ')
      .trim()
      .replace(/^(["'])([^"']*)\1$/, '$2'),
  }));
  if (fields.length === 0) return undefined;
  const { advisory, rowKey, all } = idsAmong(fields);
  // Without a field that says so, an id under any other name may be another advisory's.
  const id = fields.some(({ name }) => idRank(name) >= 0 || /^(alias(es)?|ghsa|title)$/i.test(name))
    ? (advisory ?? rowKey)
    : undefined;
  const products = fields
    .filter(({ name, text: value }) => productRank(name) >= 0 && /^[^\s[{]+$/.test(value))
    .map((field) => field.text);
  return { end: block.length, labels: { id, aliases: id ? all : [], products: products.slice(0, 1) } };
}
