import { groupBy } from '../core/collections.js';
import type { Issue } from '../core/issue.js';
import { emptyBatch, type Batch } from '../records/batch.js';

// NVD's API answers in pages, and the reader warns of each that holds less than its total. Only once all inputs have
// been read does it show whether the pages together are whole.

const isNumberedPage = ({ code, start }: Issue): boolean => code === 'incomplete-page' && start !== undefined;

function coverTotal(pages: readonly Issue[]): boolean {
  let covered = 0;
  for (const { start, value: count } of pages.toSorted((a, b) => a.start! - b.start!))
    if (start! <= covered) covered = Math.max(covered, start! + Number(count));
  return covered >= Number(pages[0]!.expected);
}

/** Holds back the warnings of pages until `isEnd` or the last batch, and drops those of pages that cover their total. */
export async function* joinPages<Given extends Batch>(
  batches: AsyncIterable<Given>,
  isEnd?: (batch: Given) => boolean,
): AsyncGenerator<Given | Batch> {
  const held: Issue[] = [];
  for await (const batch of batches) {
    const pages = batch.issues.filter(isNumberedPage);
    held.push(...pages);
    if (isEnd?.(batch)) yield* release();
    yield pages.length > 0 ? { ...batch, issues: batch.issues.filter((issue) => !isNumberedPage(issue)) } : batch;
  }
  yield* release();

  function* release(): Generator<Batch> {
    const byTotal = [...groupBy(held.splice(0), ({ expected }) => expected).values()];
    const issues = byTotal.filter((pages) => !coverTotal(pages)).flat();
    if (issues.length > 0) yield { ...emptyBatch(), issues };
  }
}
