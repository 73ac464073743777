import type { ScoreRecord } from '../records/record.js';

const METHODS = new Map([
  ['CVSS:2.0', 'CVSSv2'],
  ['CVSS:3.0', 'CVSSv3'],
  ['CVSS:3.1', 'CVSSv31'],
  ['CVSS:4.0', 'CVSSv4'],
]);

export interface Rating {
  readonly source: { name: string } | undefined;
  readonly score: number;
  readonly severity: string;
  readonly method: string;
  readonly vector: string;
}

export interface Vulnerability {
  readonly id: string | null;
  readonly aliases: Set<string>;
  readonly ratings: Map<string, Rating>;
  readonly products: Set<string>;
}

/** Gathers records into what CycloneDX has: one vulnerability an id, and a component for each product. */
export class Bom {
  readonly vulnerabilities = new Map<string, Vulnerability>();
  readonly products = new Set<string>();

  add({ id, aliases = [], source, system, vector, scores, products = [] }: ScoreRecord): void {
    // The schema allows no two equal vulnerabilities, which records without an id could be.
    const key =
      id === null ? JSON.stringify([source, vector, [...new Set(products)], [...new Set(aliases)]]) : `id ${id}`;
    if (!this.vulnerabilities.has(key))
      this.vulnerabilities.set(key, { id, aliases: new Set(), ratings: new Map(), products: new Set() });
    const vulnerability = this.vulnerabilities.get(key)!;
    vulnerability.ratings.set(`${vector!} ${source ?? ''}`, {
      source: source === null ? undefined : { name: source },
      score: scores!.overall,
      severity: scores!.severity.toLowerCase(),
      method: METHODS.get(system!) ?? 'other',
      vector: vector!,
    });
    for (const alias of aliases) vulnerability.aliases.add(alias);
    for (const product of products) {
      vulnerability.products.add(product);
      this.products.add(product);
    }
  }
}

export const componentType = (product: string): string =>
  /^\d{1,3}(\.\d{1,3}){3}$/.test(product) ? 'device' : 'library';

/** A reference needs a source, and an id's first part names its database. */
export const databaseOf = (id: string): string => /^[a-z]+/i.exec(id)?.[0] ?? 'unknown';
