import { CvssError, error, failure, issuesOf, type Issue } from '../core/issue.js';
import { MAX_YAML_LENGTH } from '../core/limits.js';
import type { Entry } from '../model/finding.js';
import { isAdvisoryId } from '../model/ids.js';
import { nodesOfParsed } from '../syntax/json/node.js';
import type { LineFinder } from '../syntax/node.js';
import { YamlSplitter } from '../syntax/yaml/splitter.js';
import { holdsVector } from '../vector/recognize.js';
import type { Context, Reader } from './context.js';
import { failureEntries } from './skipped.js';
import { createWalker, endWalk } from './tree-readers.js';

type YamlParser = typeof import('../syntax/yaml/parse.js');

let parser: YamlParser | undefined;

const mayHoldScore = (text: string): boolean => /\bAV:|cvss|(attack|access).?vector/i.test(text);

function loadedReader({ parseYaml }: YamlParser, context: Context, entries: Entry[]): Reader {
  let lines: LineFinder | undefined;
  const walker = createWalker(context, entries, () => ({ origin: context.origin, lines }));
  let hasVectors = false;
  /** A fault in a folder's file that cannot hold a score, such as a template. It must not fail the folder. */
  let harmless: Issue | undefined;

  function refuse(issues: readonly Issue[], text: string): void {
    if (context.isMember && !mayHoldScore(text)) harmless ??= issues[0];
    else {
      walker.giveUp();
      entries.push(...failureEntries(new CvssError(issues), context));
    }
  }

  const splitter = new YamlSplitter({
    document(text, firstLine) {
      hasVectors ||= text.includes('AV:') && holdsVector(text);
      try {
        const document = (lines = parseYaml(text, firstLine));
        if (document) for (const node of nodesOfParsed(document.value)) walker.part(node);
      } catch (thrown) {
        refuse(
          issuesOf(thrown).map((issue) => ({ line: firstLine, ...issue })),
          text,
        );
      }
    },
    // SUSE keeps all its scores in one map by CVE, which is longer than the limit.
    standsAlone: (line) => isAdvisoryId(/^([\w-]+):/.exec(line)?.[1] ?? ''),
    tooLong(start, line) {
      const message = `the YAML document is longer than ${MAX_YAML_LENGTH / 2 ** 20} MiB; split it with "---", or convert it to JSON`;
      refuse([error('limit-exceeded', message, { line })], start);
    },
  });

  return {
    push(text, end) {
      // Half a document may be a valid one with another score.
      splitter.push(text, end === 'whole');
      if (!end) return;
      try {
        endWalk(walker, 'yaml');
      } catch (thrown) {
        if (harmless) throw failure('unknown-format', harmless.message, { line: harmless.line! });
        const [{ message }] = issuesOf(thrown) as [Issue];
        if (!hasVectors) throw thrown;
        throw failure('unknown-format', `${message}; if it is text with vectors in it, read it with --from text`);
      }
    },
  };
}

/** YAML is JSON in another spelling. Its parser is loaded on first use, and until then the text is only kept. */
export function yamlReader(context: Context, entries: Entry[]): Reader {
  if (context.editing)
    throw failure('unknown-format', 'this is YAML, which can be checked and converted, but not mended');
  if (parser) return loadedReader(parser, context, entries);
  const waiting: Parameters<Reader['push']>[] = [];
  const reader: Reader = {
    push: (...given) => waiting.push(given),
    async load() {
      const loaded = loadedReader((parser ??= await import('../syntax/yaml/parse.js')), context, entries);
      Object.assign(reader, loaded, { load: undefined });
      for (const given of waiting) loaded.push(...given);
    },
  };
  return reader;
}
