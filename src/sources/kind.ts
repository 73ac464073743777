import type { Issue } from '../core/issue.js';
import type { Finding, Found } from '../model/finding.js';
import type { Labels } from '../model/labels.js';
import type { JsonNode } from '../syntax/json/node.js';
import type { Node } from '../syntax/node.js';
import type { Cell } from '../syntax/table/row.js';
import type { XmlElement } from '../syntax/xml/element.js';

/** A document of a known kind. What a kind notes about it is kept with `memoize`. */
export interface Document<Tree extends Node = Node> {
  /** Of a long document it holds only the first few children of each name. */
  readonly root: Tree;
  itemCount: number;
  /** The first sign among its parts that the scan or its report is not whole. It is given at the document's end. */
  gap?: Issue;
}

/** How one kind of JSON or XML document is recognised and read. */
export interface Kind<Tree extends Node = Node> {
  /** Its name for `--from`. */
  readonly name: string;
  /** Whether the node begins a document of this kind. In XML, only the start tag may be known. */
  tells(node: Tree): boolean;
  /** The same by a weaker sign. The general reader then takes whatever the kind leaves. */
  resembles?(node: Tree): boolean;
  /** The names of the nodes that are read one at a time, so that a document of any size streams. */
  readonly items?: readonly string[];
  /** For items that their name does not tell. With neither, the document is its only item. */
  isItem?(node: Tree, root: Tree): boolean;
  /**
   * Sees each part of the document before any item is read, to note what items refer to. For that, a long document
   * is read twice. A part may be the whole document or anything below it, and may be seen more than once.
   */
  note?(part: Node, document: Document): void;
  /** For items that take labels from the objects around them: whether a long object that begins so has shown them all. */
  streams?(start: Tree): boolean;
  /** Whether the item's scores are left unread on purpose, since the user had the tool set it aside. */
  withholdsScores?(item: Tree): boolean;
  read(item: Tree, document: Document<Tree>): Finding[];
  /** What shows only once all items are read, such as that the scan failed. */
  close?(document: Document<Tree>): readonly Found[];
}

export type JsonKind = Kind<JsonNode>;

export interface XmlKind extends Kind<XmlElement> {
  /** The local names that `tells` and `resembles` are asked about. */
  readonly roots: readonly string[];
}

/** A row's first filled cell under any of these headings, whatever their case. */
export type CellFinder = (...headings: string[]) => Cell | undefined;

/** Columns are paired by the general rules. A kind says only what those cannot know. */
export interface TableKind {
  readonly name: string;
  tells(has: (heading: string) => boolean): boolean;
  /** Columns that only sound like a score or severity of CVSS. */
  readonly ignores?: RegExp;
  labels(cell: CellFinder): Labels;
  /** In place of the general rules. */
  read?(cell: CellFinder): Pick<Finding, 'scores' | 'statedScore' | 'written'>;
}
