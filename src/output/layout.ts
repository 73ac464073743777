import type { DocumentOptions } from '../formats/written-groups.js';
import type { ScoreRecord } from '../records/record.js';
import type { RenderOptions } from '../vector/spelling.js';

export interface LayoutOptions extends DocumentOptions, RenderOptions {
  /** For `table`: the number of columns to fit into. */
  readonly width?: number;
  /** For `table`: colour the severities with terminal codes. */
  readonly color?: boolean;
}

/** How records are laid out. Only JSON Lines is ever given a record without a vector. */
export interface Layout {
  readonly head: string;
  readonly separator: string;
  item(record: ScoreRecord): string;
  tail(): string;
}
