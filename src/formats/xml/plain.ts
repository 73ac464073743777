import type { XmlElement } from './element.js';

const NAME = String.raw`[a-z][\w.-]*`;
const VALUE = String.raw`[\w:/. -]*`;
const ROOT = new RegExp(
  String.raw`^((?:<\?xml version="1\.0"(?: encoding="[a-zA-Z][\w-]*")?\?>)?[ \t\n]*)<(${NAME})((?:[ \t\n]+(?:xmlns|xmlns:xsi|xsi:schemaLocation)="${VALUE}")*)[ \t\n]*>`,
);
const ATTRIBUTE = /([\w:]+)="([^"]*)"/g;
const TAG = new RegExp(String.raw`[ \t\n]*(?:<(${NAME})>(?:([\w.]*)</\1>)?|</(${NAME})>)`, 'y');
const MAX_LENGTH = 16 * 1024;
const NONE: ReadonlyMap<string, string> = new Map();

type Draft = { -readonly [Key in keyof XmlElement]: Key extends 'children' ? XmlElement[] : XmlElement[Key] };

/**
 * The fast path for one score as programs write it: a root with its namespace, groups, and bare words in
 * elements. It gives the general parser's tree, or undefined for anything else, sound or not.
 */
export function parsePlainXml(text: string, firstLine: number): XmlElement | undefined {
  const [head, prolog = '', rootName = '', written = ''] = (text.length < MAX_LENGTH && ROOT.exec(text)) || [];
  if (head === undefined) return undefined;
  const pairs = [...written.matchAll(ATTRIBUTE)].map(([, name = '', value = '']) => [name, value] as const);
  const attributes = new Map(pairs);
  if (attributes.size < pairs.length || (attributes.has('xsi:schemaLocation') && !attributes.get('xmlns:xsi')))
    return undefined;
  const scope = new Map(pairs.filter(([name]) => name.startsWith('xmlns')));
  const namespace = attributes.get('xmlns') ?? '';

  let line = firstLine;
  let newline = text.indexOf('\n');
  const element = (name: string, start: number, value: string): Draft => {
    for (; newline >= 0 && newline < start; newline = text.indexOf('\n', newline + 1)) line++;
    return {
      name,
      namespace,
      attributes: NONE,
      children: [],
      text: value,
      line,
      cut: false,
      markup: '',
      inherited: scope,
    };
  };
  const open: { draft: Draft; start: number }[] = [
    { draft: { ...element(rootName, prolog.length, ''), attributes, inherited: NONE }, start: prolog.length },
  ];

  TAG.lastIndex = head.length;
  for (let tag; open.length < 3 && (tag = TAG.exec(text));) {
    const { 1: name, 2: value, 3: closed } = tag;
    const end = TAG.lastIndex;
    const parent = open.at(-1)!;
    if (name === undefined) {
      if (closed !== parent.draft.name) return undefined;
      parent.draft.markup = text.slice(parent.start, end);
      open.pop();
      if (open.length === 0) return /^[ \t\n]*$/.test(text.slice(end)) ? parent.draft : undefined;
      continue;
    }
    const start = end - (value === undefined ? name.length + 2 : 2 * name.length + value.length + 5);
    const draft = element(name, start, value ?? '');
    parent.draft.children.push(draft);
    if (value === undefined) open.push({ draft, start });
    else draft.markup = text.slice(start, end);
  }
  return undefined;
}
