import { unescapeText } from '../../core/text.js';
import type { Label } from '../../model/labels.js';
import { COMPONENT_COLUMNS, CSV_COLUMNS, unguarded } from '../../model/own-formats.js';
import { tryParse } from '../../syntax/json/scan.js';
import { scoreIn } from '../../vector/stated.js';
import { productsIn } from '../general/table-labels.js';
import type { CellFinder, TableKind } from '../kind.js';
import { computedScore } from './computed.js';
import { readLabels } from './read-labels.js';

function labelIn(cell: CellFinder, { key, shape }: Label): unknown {
  const text = unescapeText(unguarded(cell(key)?.text));
  if (shape === 'text' || shape === 'flag') return text;
  if (!cell(COMPONENT_COLUMNS.version)) return shape === 'texts' ? productsIn(text) : tryParse(text || '[]');
  const listAt = (column: string): string[] => unguarded(cell(column)?.text).split(/; ?/).map(unescapeText);
  if (shape === 'texts') return listAt(key);
  const versions = listAt(COMPONENT_COLUMNS.version);
  const purls = listAt(COMPONENT_COLUMNS.purl);
  return text === '' ? [] : listAt(key).map((name, index) => ({ name, version: versions[index], purl: purls[index] }));
}

export const ownCsv: TableKind = {
  name: 'records',
  tells: (has) => CSV_COLUMNS.every(has),
  labels: (cell) => readLabels((label) => labelIn(cell, label)),
  read(cell) {
    const vector = cell('vector')!;
    const stated = cell('statedScore');
    if (vector.text === '' && stated) return { scores: [], statedScore: scoreIn(stated.text) };
    return { scores: [computedScore(vector.place, { vector, claims: [] }, (name) => cell(name))] };
  },
};
