import type { Issue, Place } from '../core/issue.js';
import type { System } from '../systems/system.js';
import type { Stated } from '../vector/stated.js';
import type { Vector } from '../vector/vector.js';

/** What one place in a document says, before its claims are checked. */
export interface Reading {
  readonly vector?: Vector | undefined;
  readonly system?: System | undefined;
  readonly stated: Stated;
  readonly issues: readonly Issue[];
  /** Warnings that a valid document may have. */
  readonly remarks?: readonly Issue[] | undefined;
  /** Where a claim stands, if that is known more closely than the place of the whole. */
  readonly placeOf?: ((claim: keyof Stated) => Place | undefined) | undefined;
}
