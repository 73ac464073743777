import { byId } from './dom.js';

/** The attributes that give an element its help: a tooltip, and a description for screen readers. */
export const help = (text: string): Record<string, string> => ({ 'aria-description': text });

/** One tooltip for the page, on hover and on focus. Under a finger there is none, since it would hide the next target. */
export function startTooltip(): void {
  const tooltip = byId('tooltip');
  const hide = (): void => {
    tooltip.hidden = true;
  };
  let isTouched = false;
  const show = (event: Event): void => {
    const { target } = event;
    if (event instanceof PointerEvent) isTouched = event.pointerType === 'touch';
    const text =
      target instanceof Element && !isTouched
        ? target.closest('[aria-description]')?.getAttribute('aria-description')
        : undefined;
    tooltip.hidden = !text;
    if (!text) return;
    tooltip.textContent = text;
    tooltip.style.left = '0';
    const box = (target as Element).closest('[aria-description]')!.getBoundingClientRect();
    const above = box.top - tooltip.offsetHeight - 6;
    tooltip.style.left = `${Math.max(8, Math.min(box.left, document.documentElement.clientWidth - tooltip.offsetWidth - 8))}px`;
    tooltip.style.top = `${scrollY + (above > 0 ? above : box.bottom + 6)}px`;
  };
  for (const type of ['pointerover', 'focusin']) document.addEventListener(type, show);
  document.addEventListener('focusout', hide);
  document.addEventListener('keydown', ({ key }) => {
    isTouched = false;
    if (key === 'Escape') hide();
  });
}
