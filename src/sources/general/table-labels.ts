import { textsOf } from '../../core/json.js';
import { detached } from '../../core/text.js';
import { componentsOf, scoreType, withPart, type Labels } from '../../model/labels.js';
import { tryParse } from '../../syntax/json/scan.js';
import type { Row } from '../../syntax/table/row.js';
import { maySuppress, suppresses, suppressionBy } from './labels-around.js';
import { plain, wordsOf } from './naming.js';
import { idRank, idsAmong, ownId } from './nearest-id.js';
import { isHostName, productRank, PURL_NAME, VERSION_NAME } from './nearest-product.js';
import type { Cells } from './table-layout.js';

/** Product names hold every usual separator, so several stand in a cell as a JSON list. */
export function productsIn(cell: string): string[] {
  const list = cell.startsWith('[') ? tryParse(cell) : undefined;
  return textsOf(list ?? [cell]);
}

/** In a table these name a row too, where nothing better does. */
const ROW_KEY = /\bid$|^((vulnerability|vuln|advisory) number|key|ticket|vulnerability|advisory|finding|name)$/;

/** A column headed "Product" comes first. */
function productColumn(headings: Cells): number {
  const ranks = headings.map((heading) =>
    /^products?$/.test(plain(heading)) ? 0 : productRank(heading) + 1 || Infinity,
  );
  const best = Math.min(...ranks);
  return best === Infinity ? -1 : ranks.indexOf(best);
}

/** Reads the labels of each row of a table that is of no known kind. */
export function rowLabeller(headings: Cells, hasMetricColumns: boolean): (row: Row) => Labels {
  const words = headings.map(wordsOf);
  const idRanks = new Map<string, number>();
  for (const [index, heading] of headings.entries()) {
    const isKey = ROW_KEY.test(words[index]!) && productRank(words[index]!.replace(/ id$/, '')) < 0;
    if (idRank(heading) >= 0 || isKey) idRanks.set(heading, idRank(heading) >= 0 ? idRank(heading) : 20 + index);
  }
  const headed = (pattern: RegExp): number => headings.findIndex((heading) => pattern.test(plain(heading)));
  const source = headed(/^(cvss|score)?source$/);
  const type = headed(/^type$/);
  const product = productColumn(headings);
  // Beside columns of metrics, a plain "Version" is that of CVSS.
  const version = headings.findIndex(
    (heading) => VERSION_NAME.test(plain(heading)) && !(hasMetricColumns && plain(heading) === 'version'),
  );
  const purl = headed(PURL_NAME);
  const host = isHostName(headings[product] ?? '') ? -1 : headings.findIndex(isHostName);
  return ({ cells }) => {
    const text = (index: number): string => detached(cells[index] ?? '');
    const fields = cells.map((cell, index) => ({ name: headings[index] ?? '', text: cell }));
    const { advisory, rowKey, all } = idsAmong(fields, (heading) => idRanks.get(heading) ?? -1);
    const status = fields.find(({ name, text: value }) => maySuppress(name) && suppresses(name, value));
    const [only, ...more] = productsIn(text(product));
    const components =
      more.length > 0
        ? [only, ...more].flatMap((name) => componentsOf(name))
        : componentsOf(only, text(version), text(purl));
    return {
      id: advisory ?? ownId(rowKey, components),
      aliases: all,
      source: text(source),
      type: scoreType(text(type)) && text(type),
      components: components.length > 0 ? withPart(components, 'host', text(host)) : componentsOf(text(host)),
      ...(status && suppressionBy(status)),
    };
  };
}
