import type { XmlElement } from '../formats/xml/element.js';
import { isScoreElement } from '../formats/xml/read.js';
import type { Walk } from './any-json.js';
import { xmlCollection } from './collection.js';
import { cvrf } from './cvrf.js';
import { cycloneDxXml } from './cyclonedx.js';
import { elementFinding, vectorFinding, type Finding, type XmlSource } from './finding.js';
import { idAmong } from './nearest-id.js';
import { nvdXml } from './nvd-xml.js';
import { isVectorLike } from './vector-like.js';

/** The first that matches reads the document. */
export const XML_SOURCES: readonly XmlSource[] = [xmlCollection, cvrf, cycloneDxXml, nvdXml];

function* visit(element: XmlElement, outerId: string | undefined, walk: Walk): Generator<Finding> {
  const source = XML_SOURCES.find((known) => (walk.kind ?? known.kind) === known.kind && known.matches(element));
  if (source) {
    walk.recognized = true;
    yield* source.read(element);
    return;
  }
  if (!walk.kind && isScoreElement(element)) {
    if (!element.cut) yield elementFinding({ id: outerId }, element);
    return;
  }
  const id =
    idAmong([...element.attributes, ...element.children.map(({ name, text }) => [name, text] as const)]) ?? outerId;
  for (const [name, text] of walk.kind || element.cut
    ? []
    : [...element.attributes, [element.name, element.text] as const]) {
    if (/vector|cvss/i.test(name) && isVectorLike(text)) yield vectorFinding({ id }, { line: element.line }, text);
  }
  for (const child of element.children) yield* visit(child, id, walk);
}

/** The scores of any XML: documents of a known kind, and FIRST's elements, wherever they stand. */
export function* readAnyXml(root: XmlElement, walk: Walk): Generator<Finding> {
  for (const finding of visit(root, undefined, walk)) {
    walk.recognized = true;
    yield finding;
  }
}
