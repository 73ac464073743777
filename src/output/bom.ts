import { distinct, getOrAdd, increment } from '../core/collections.js';
import type { JsonObject } from '../core/json.js';
import { affectedKey, affectedOrNone, type Affected } from '../model/affected.js';
import { databaseOf, sourceByPrefix } from '../model/ids.js';
import { ACCEPTED_STATE, SETTLED_STATES, type Component } from '../model/labels.js';
import { OWN_PROPERTY, OWN_TOOL, OWN_VERSION } from '../model/own-formats.js';
import { bandOf, ratingOf, worstRating } from '../model/ratings.js';
import type { ScoreRecord } from '../model/record.js';
import { ownSeverity } from '../model/severity.js';
import type { Severity } from '../systems/definition.js';
import { statedScoreOf, type Layout } from './layout.js';

// An importer makes a finding of each vulnerability and each of its `affects`, with all of that entry's ratings. So an
// entry may hold only products that have the same ratings, and an id has as many entries as that takes.

const METHODS = new Map([
  ['CVSS:2.0', 'CVSSv2'],
  ['CVSS:3.0', 'CVSSv3'],
  ['CVSS:3.1', 'CVSSv31'],
  ['CVSS:4.0', 'CVSSv4'],
]);

interface BomRating {
  readonly source: { name: string } | undefined;
  readonly score?: number;
  readonly severity: string;
  readonly method?: string;
  readonly vector?: string;
}

/** All that is the same for the entries of one id. */
type Heading = { [Key in 'id' | 'suppressed' | 'vexState' | 'reason' | 'unjudged' | 'idSource']: ScoreRecord[Key] };

/** All that is said of a vulnerability in one product. */
interface Opinions {
  readonly ratings: Set<BomRating>;
  readonly title: string | undefined;
  rating?: Severity | undefined;
  statedScore?: number | undefined;
}

const opinionsKey = ({ ratings, title, rating, statedScore }: Opinions): string =>
  JSON.stringify([title, rating, statedScore, [...ratings].map((one) => JSON.stringify(one)).sort()]);

interface Vulnerability extends Heading {
  aliases: readonly string[];
  readonly products: Map<Affected, Opinions>;
}

/** DefectDojo drops a vulnerability that affects nothing, so one without a product affects this. */
const PLACEHOLDER: Affected = { product: undefined, component: { name: 'unspecified' } };

/** A finding that was ignored for no known reason gets no state, since a consumer of VEX would act on one. */
const analysisOf = ({ vexState: state, reason: detail }: Heading): JsonObject | undefined =>
  (state ?? detail) === undefined
    ? undefined
    : { state, response: state === ACCEPTED_STATE ? ['will_not_fix'] : undefined, detail };

function ratingFor(record: ScoreRecord): BomRating {
  const { source: name, system, vector, scores } = record;
  const source = name === null ? undefined : { name };
  const severity = (scores?.severity ?? ownSeverity(record)?.severity ?? 'unknown').toLowerCase();
  return scores
    ? { source, score: scores.overall, severity, method: METHODS.get(system!) ?? 'other', vector: vector! }
    : { source, severity };
}

/** DefectDojo shows the severity of the last rating of CVSS 3, or else of the first rating, so the worst goes there. */
const rankForImport = ({ method, score = 0 }: BomRating): number => (method?.startsWith('CVSSv3') ? score : -1 - score);

/** Where a finding is more severe than all its ratings say, one without a score says so. */
function ratingsOf({ ratings, rating, statedScore }: Opinions): BomRating[] {
  const sorted = [...ratings].sort((a, b) => rankForImport(a) - rankForImport(b));
  const worst = worstRating([rating, statedScore === undefined ? undefined : bandOf(statedScore)]);
  const shown = worstRating(sorted.map(({ severity }) => ratingOf(severity)));
  const isWorse = worst !== undefined && worstRating([shown, worst]) !== shown;
  return isWorse ? [{ source: undefined, severity: worst.toLowerCase() }, ...sorted] : sorted;
}

const sourceOf = (id: string, given?: string): { name: string } => ({
  name: given ?? databaseOf(id) ?? sourceByPrefix(id),
});

const COMPONENT_TYPES =
  /^(application|framework|library|container|platform|operating-system|device|device-driver|firmware|file|machine-learning-model|data|cryptographic-asset)$/;

function typeOf({ name, rootType }: Component): string {
  if (rootType !== undefined) return COMPONENT_TYPES.test(rootType) ? rootType : 'application';
  return /^\d{1,3}(\.\d{1,3}){3}$/.test(name) ? 'device' : 'library';
}

const unlessEmpty = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined);

/** What CycloneDX has no field for, and reading back needs. */
const properties = (values: Record<string, string | undefined>): JsonObject[] | undefined =>
  unlessEmpty(
    Object.entries(values).flatMap(([name, value]) =>
      value === undefined ? [] : { name: OWN_PROPERTY + name, value },
    ),
  );

/** Gathers records into the components and vulnerabilities of CycloneDX 1.6, as JSON. The XML is made from that. */
export class Bom {
  private readonly byHeading = new Map<string, Vulnerability>();
  /** One copy of equal values keeps a long export small, and lets them be compared as objects. */
  private readonly affected = new Map<string, Affected>();
  private readonly ratings = new Map<string, BomRating>();
  private readonly refs = new Map<Affected, string>();
  /** The component that the input's BOM was about. */
  private root: Affected | undefined;

  add(record: ScoreRecord): void {
    const {
      id,
      idSource,
      aliases = [],
      source,
      vector,
      suppressed,
      vexState,
      reason,
      rating,
      unjudged,
      title,
    } = record;
    const statedScore = statedScoreOf(record);
    const given = ratingFor(record);
    // Only an id says that two scores are opinions on the same thing.
    const apart =
      id === null || vector === null ? [source, vector, given.severity, rating, statedScore, id ?? aliases] : [];
    const key = JSON.stringify([id, idSource, suppressed, vexState, reason, unjudged, apart]);
    const vulnerability = getOrAdd(this.byHeading, key, () => ({
      id,
      idSource,
      suppressed,
      vexState,
      reason,
      unjudged,
      aliases,
      products: new Map(),
    }));
    if (aliases.some((alias, index) => alias !== vulnerability.aliases[index]))
      vulnerability.aliases = distinct([...vulnerability.aliases, ...aliases]);
    const shared = getOrAdd(this.ratings, JSON.stringify(given), () => given);
    for (const one of affectedOrNone(record)) {
      const affected = getOrAdd(this.affected, affectedKey(one), () => one ?? PLACEHOLDER);
      const opinions = getOrAdd(vulnerability.products, affected, () => ({ ratings: new Set<BomRating>(), title }));
      opinions.ratings.add(shared);
      if (rating) opinions.rating = worstRating([opinions.rating, rating]);
      if (statedScore !== undefined) opinions.statedScore = Math.max(opinions.statedScore ?? 0, statedScore);
    }
  }

  /** A `bom-ref` is the product's own string, unless two components would share that. */
  private assignRefs(): void {
    const nameOf = ({ product, component }: Affected): string => product ?? component.name;
    const counts = new Map<string, number>();
    for (const affected of this.affected.values()) increment(counts, nameOf(affected));
    const taken = new Map(counts);
    for (const affected of this.affected.values()) {
      const name = nameOf(affected);
      const { version } = affected.component;
      const stem = version === undefined ? name : `${name}@${version}`;
      let ref = counts.get(name) === 1 ? name : stem;
      while (counts.get(name) !== 1 && increment(taken, ref) > 1) ref = `${stem}#${taken.get(ref)!}`;
      this.refs.set(affected, ref);
    }
  }

  private component(affected: Affected): JsonObject {
    const { product, component } = affected;
    const { group, name, version, purl, file, host } = component;
    const ref = this.refs.get(affected);
    const placeholder = affected === PLACEHOLDER ? 'true' : undefined;
    const own = properties({ product: ref === product ? undefined : product, placeholder, file, host });
    return { type: typeOf(component), 'bom-ref': ref, group, name, version, purl, properties: own };
  }

  /** Ends the gathering. The rest of the BOM follows this. */
  metadata(): JsonObject {
    this.assignRefs();
    for (const affected of this.affected.values()) if (affected.component.rootType) this.root ??= affected;
    const tools = { components: [{ type: 'application', name: OWN_TOOL, version: OWN_VERSION }] };
    return { tools, component: this.root && this.component(this.root) };
  }

  *components(): Generator<JsonObject> {
    for (const affected of this.refs.keys()) if (affected !== this.root) yield this.component(affected);
  }

  *vulnerabilities(): Generator<JsonObject> {
    for (const vulnerability of this.byHeading.values()) {
      const { id, aliases, suppressed, vexState, unjudged, products } = vulnerability;
      const entries = new Map<string, { opinions: Opinions; affects: JsonObject[] }>();
      for (const [affected, opinions] of products) {
        const key = products.size === 1 ? '' : `${String(affected === PLACEHOLDER)} ${opinionsKey(opinions)}`;
        getOrAdd(entries, key, () => ({ opinions, affects: [] })).affects.push({ ref: this.refs.get(affected) });
      }
      for (const { opinions, affects } of entries.values()) {
        const { title, rating, statedScore } = opinions;
        const ratings = ratingsOf(opinions);
        const isRatingShown =
          statedScore === undefined && (!rating || ratings.every(({ score }) => score === undefined));
        yield {
          id: id ?? undefined,
          source: id === null ? undefined : sourceOf(id, vulnerability.idSource),
          references: unlessEmpty(aliases.map((alias) => ({ id: alias, source: sourceOf(alias) }))),
          ratings,
          description: title,
          // DefectDojo's XML parser fails on an analysis with a detail, unless there is a recommendation to add it to.
          recommendation: vulnerability.reason === undefined ? undefined : '',
          analysis: analysisOf(vulnerability),
          affects,
          properties: properties({
            suppressed: suppressed && !SETTLED_STATES.includes(vexState ?? '') ? 'true' : undefined,
            statedScore: statedScore?.toString(),
            rating: isRatingShown ? undefined : (rating ?? 'NONE'),
            unjudged: unjudged && 'true',
          }),
        };
      }
    }
  }
}

/** A layout that gathers all records into a BOM, and only then writes it. */
export function bomLayout(head: string, write: (bom: Bom) => Generator<string>): Layout {
  const bom = new Bom();
  return {
    head,
    item(record) {
      bom.add(record);
      return '';
    },
    tail: () => write(bom),
  };
}
