import { Command, InvalidArgumentError, Option } from 'commander';
import { INPUT_KINDS } from '../input/settings.js';
import { OUTPUT_FORMATS } from '../output/format.js';
import { PREFIX_STYLES } from '../vector/spelling.js';

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const joinedMetrics = (value: string, earlier?: string): string => (earlier ? `${earlier}/${value}` : value);
export const commaList = (value: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...value.split(',').map((item) => item.trim()),
];

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(
      `Expected a whole number from ${least}${most < Number.MAX_SAFE_INTEGER ? ` to ${most}` : ''}.`,
    );
  };
}

function scoreNumber(text: string): number {
  const score = Number(text.replace(',', '.'));
  if (text.trim() !== '' && score >= 0 && score <= 10) return score;
  throw new InvalidArgumentError('Expected a score from 0 to 10.');
}

/** The choices are many, so the help points to them rather than listing them. */
function kindOfInput(text: string): string {
  if (INPUT_KINDS.some((kind) => kind === text)) return text;
  throw new InvalidArgumentError(`Expected one of ${INPUT_KINDS.join(', ')}.`);
}

export const LENIENT_GATE = 'with --fail-on: pass although some of the report was not judged';

export const INPUTS = ['[input...]', 'files, folders, vectors, or - for standard input (the default)'] as const;

/** A command with the groups of options that several share. */
export class CvssxCommand extends Command {
  override createCommand(name?: string): CvssxCommand {
    return new CvssxCommand(name);
  }

  readingOptions(): this {
    return this.optionsGroup('Reading:')
      .option('--from <kind>', 'in place of detection: text (prose), csv, nessus, …', kindOfInput)
      .option('--column <heading|number>', 'the vector column of a table')
      .option('--assume <system>', 'the version of vectors that do not say theirs')
      .option('--encoding <name>', 'of text that does not say its own, such as shift_jis')
      .option('-q, --quiet', "no warnings or notes; errors and a gate's verdict stay");
  }

  runOptions(): this {
    return this.readingOptions()
      .option('-j, --jobs <count>', 'spread the files over this many threads', wholeNumber(1, 256))
      .option('--stats', 'print records, failures and rate at the end')
      .option('--strict', 'count warnings as errors');
  }

  lenientOption(description: string): this {
    return this.addOption(new Option('--lenient', description).conflicts('strict'));
  }

  /** `--unscored` is the default, and so is not shown. */
  unscoredOptions(): this {
    return this.addOption(new Option('--unscored').hideHelp()).option(
      '--no-unscored',
      'leave out findings without a vector',
    );
  }

  rescoreOptions(): this {
    return this.optionsGroup('Re-scoring:')
      .option('--set <metrics>', 'set these metrics wherever the version has them', joinedMetrics)
      .option('--profile <file>', 'set metrics, or accept findings, by rules');
  }

  choosingOptions(): this {
    return this.optionsGroup('Choosing:')
      .option('--system <systems>', 'keep these systems, such as 3.1,4.0', commaList)
      .option('--source <name>', 'keep this source, such as nvd (repeatable)', repeated)
      .option('--min-score <score>', 'list only what reaches this score', scoreNumber)
      .option('--skip-suppressed', 'leave out suppressed findings')
      .option('--best', 'keep one score for each vulnerability and product')
      .option('--prefer <list>', 'with --best: sources or versions to take first, or highest', commaList);
  }

  selectionOptions(): this {
    return this.runOptions()
      .rescoreOptions()
      .choosingOptions()
      .option('--fail-on <severity|score>', 'exit 3 if a finding reaches this')
      .lenientOption(LENIENT_GATE);
  }

  /** Without `format`, the command decides. */
  formatOptions(format?: string): this {
    const to = new Option('-t, --to <format>', format ? 'the format' : 'the format: table on a terminal, else vector');
    return this.optionsGroup('Writing:')
      .addOption(to.choices(OUTPUT_FORMATS).default(format))
      .option('--collection', 'json, xml: a collection even for one score without labels')
      .option('--all-groups', 'json, xml: groups that are not defined too')
      .addOption(new Option('--prefix <style>', 'vector: the prefix; hash is CVSS2#').choices(PREFIX_STYLES))
      .option('--not-defined', 'vector: spell out what is Not Defined');
  }

  examples(...examples: string[]): this {
    return this.addHelpText('after', `\nExamples:\n${examples.map((example) => `  ${example}`).join('\n')}`);
  }

  /** Loads the command's code only when it runs, which keeps the start quick. `run` gets the arguments, then the flags. */
  runs(load: () => Promise<{ run: (...given: never[]) => Promise<void> }>): this {
    return this.action(async () =>
      (await load()).run(...(this.processedArgs as never[]), this.optsWithGlobals<never>()),
    );
  }
}
