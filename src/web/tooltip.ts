import { byId } from './dom.js';

/** The attributes that give an element its help: a tooltip, and a description for screen readers. */
export const help = (text: string): Record<string, string> => ({ 'aria-description': text });

/** One tooltip for the page, on hover, on focus and on touch. */
export function startTooltip(): void {
  const tooltip = byId('tooltip');
  const hide = (): void => {
    tooltip.hidden = true;
  };
  const show = (event: Event): void => {
    const { target, type } = event;
    // A mouse moves on to what lies under the bubble. A finger cannot, so its tap only closes the bubble.
    if (type === 'pointerover') tooltip.classList.toggle('tappable', (event as PointerEvent).pointerType !== 'mouse');
    if (target === tooltip && type !== 'click') return;
    const text =
      target instanceof Element ? target.closest('[aria-description]')?.getAttribute('aria-description') : undefined;
    tooltip.hidden = !text;
    if (!text) return;
    tooltip.textContent = text;
    tooltip.style.left = '0';
    const box = (target as Element).closest('[aria-description]')!.getBoundingClientRect();
    const above = box.top - tooltip.offsetHeight - 6;
    tooltip.style.left = `${Math.max(8, Math.min(box.left, document.documentElement.clientWidth - tooltip.offsetWidth - 8))}px`;
    tooltip.style.top = `${scrollY + (above > 0 ? above : box.bottom + 6)}px`;
  };
  for (const type of ['pointerover', 'focusin', 'click']) document.addEventListener(type, show);
  tooltip.addEventListener('mousedown', (event) => {
    event.preventDefault();
  });
  document.addEventListener('focusout', hide);
  document.addEventListener('keydown', ({ key }) => {
    if (key === 'Escape') hide();
  });
}
