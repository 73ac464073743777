const MOVES: Partial<Record<string, { down: number; right: number }>> = {
  ArrowUp: { down: -1, right: 0 },
  ArrowDown: { down: 1, right: 0 },
  ArrowLeft: { down: 0, right: -1 },
  ArrowRight: { down: 0, right: 1 },
  PageUp: { down: -10, right: 0 },
  PageDown: { down: 10, right: 0 },
  Home: { down: 0, right: -Infinity },
  End: { down: 0, right: Infinity },
};

const clampedAt = <Item>(items: ArrayLike<Item>, index: number): Item =>
  items[Math.max(0, Math.min(items.length - 1, index))]!;

/** A cell's button takes the focus in its place. */
const stopIn = (cell: HTMLElement): HTMLElement => cell.querySelector('button') ?? cell;

/** Makes a table one tab stop, inside which the arrow keys move. It follows the rows as they are replaced. */
export function useArrowKeys(table: HTMLTableElement): void {
  let current: HTMLElement | undefined;

  function makeCurrent(stop: HTMLElement): void {
    if (current) current.tabIndex = -1;
    (current = stop).tabIndex = 0;
  }

  new MutationObserver(() => {
    for (const row of table.rows) for (const cell of row.cells) stopIn(cell).tabIndex = -1;
    makeCurrent(
      current && current === document.activeElement ? current : stopIn((table.rows[1] ?? table.rows[0]!).cells[0]!),
    );
  }).observe(table, { childList: true, subtree: true });

  table.addEventListener('focusin', ({ target }) => {
    makeCurrent(target as HTMLElement);
  });
  table.addEventListener('keydown', (event) => {
    const move = MOVES[event.key];
    const cell = (event.target as HTMLElement).closest<HTMLTableCellElement>('td, th');
    if (!move || !cell || event.altKey || event.metaKey) return;
    event.preventDefault();
    const row = clampedAt(table.rows, (cell.parentElement as HTMLTableRowElement).rowIndex + move.down);
    const next = clampedAt(row.cells, cell.cellIndex + move.right);
    stopIn(next).focus({ preventScroll: true });
    next.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  });
}
