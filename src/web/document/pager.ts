import { formatCount } from '../../core/text.js';
import { button, element } from '../dom.js';

/** On a narrow screen a list of messages does not scroll by itself, so its pages are short. */
const pageSizeOf = (list: HTMLElement): number =>
  list.tagName === 'UL' && matchMedia('(max-width: 860px)').matches ? 3 : 100;

/** Shows a list a page at a time, so that its length costs the page nothing. Returns the function that sets the list. */
export function createPager<Item>(
  list: HTMLElement,
  controls: HTMLElement,
  draw: (item: Item) => HTMLElement,
): (items: readonly Item[]) => void {
  let items: readonly Item[] = [];
  let page = 0;
  const lastPage = (): number => Math.max(0, Math.ceil(items.length / pageSizeOf(list)) - 1);
  const position = element('span', { role: 'status' });
  const targets: Record<string, () => number> = {
    First: () => 0,
    Previous: () => Math.max(0, page - 1),
    Next: () => Math.min(lastPage(), page + 1),
    Last: lastPage,
  };
  const moves = Object.entries(targets).map(([label, target]) => ({
    target,
    control: button(label, () => {
      turnTo(target());
    }),
  }));
  controls.append(position, ...moves.map(({ control }) => control));

  function turnTo(wanted: number): void {
    page = wanted;
    const start = page * pageSizeOf(list);
    const shown = items.slice(start, start + pageSizeOf(list));
    list.replaceChildren(...shown.map(draw));
    (list.closest('.scroller') ?? list).scrollTop = 0;
    controls.hidden = lastPage() === 0 && list.tagName === 'UL';
    position.textContent =
      shown.length > 0
        ? `${formatCount(start + 1)}–${formatCount(start + shown.length)} of ${formatCount(items.length)}`
        : 'Nothing matches.';
    for (const { control, target } of moves) {
      control.hidden = lastPage() === 0;
      // A disabled button would drop the keyboard's focus.
      control.setAttribute('aria-disabled', String(target() === page));
    }
  }

  return (next) => {
    items = next;
    turnTo(0);
  };
}
