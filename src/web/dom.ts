/** Strings become text nodes, so nothing from a file can ever become markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string>> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) created.setAttribute(name, value);
  created.append(...children);
  return created;
}

export function button(
  label: string,
  onClick: () => void,
  attributes: Readonly<Record<string, string>> = {},
): HTMLButtonElement {
  const created = element('button', { type: 'button', ...attributes }, label);
  created.addEventListener('click', onClick);
  return created;
}

export const badge = (severity: string, text: string): HTMLElement =>
  element('span', { class: 'badge', 'data-severity': severity }, text);

export const byId = (id: string): HTMLElement => document.getElementById(id)!;

export function download(name: string, parts: BlobPart[]): void {
  const href = URL.createObjectURL(new Blob(parts, { type: 'application/octet-stream' }));
  element('a', { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}

const FRAME_MS = 25;

/** For a long loop to await: it lets the page draw and respond now and then. */
export function createPacer(): () => Promise<void> {
  let due = performance.now() + FRAME_MS;
  return async () => {
    if (performance.now() < due) return;
    await new Promise((resolve) => setTimeout(resolve));
    due = performance.now() + FRAME_MS;
  };
}
