import { InvalidArgumentError, Option, type Command } from 'commander';
import { INPUT_KINDS } from '../input/settings.js';
import { OUTPUT_FORMATS } from '../output/format.js';
import { PREFIX_STYLES } from '../vector/spelling.js';

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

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

export function scoreNumber(text: string): number {
  const score = Number(text.replace(',', '.'));
  if (text.trim() !== '' && score >= 0 && score <= 10) return score;
  throw new InvalidArgumentError('Expected a score from 0 to 10.');
}

export const withInputOptions = (command: Command): Command =>
  command
    .argument('[input...]', 'files, folders, vectors, or - for standard input (the default)')
    .addOption(
      new Option('--from <kind>', 'the kind of input, in place of detection; text finds vectors in prose').choices(
        INPUT_KINDS,
      ),
    )
    .option('--column <heading|number>', 'the vector column of a table')
    .option('--assume <system>', 'the version of vectors that do not say theirs')
    .option('--encoding <name>', 'the encoding of text that does not say its own, such as shift_jis')
    .option('-j, --jobs <count>', 'spread the input files over this many threads', wholeNumber(1, 256))
    .option('--stats', 'print records, failures and rate at the end');

export const withFormatOptions = (command: Command): Command =>
  command
    .addOption(new Option('-t, --to <format>', 'the output format').choices(OUTPUT_FORMATS).default('vector'))
    .option('--collection', 'json, xml: write a collection even for one score')
    .option('--all-groups', 'json, xml: write groups that the vector does not define too')
    .addOption(
      new Option('--prefix <style>', 'vector: the prefix; hash is CVSS2#, versioned is CVSS:2.0/').choices(
        PREFIX_STYLES,
      ),
    )
    .option('--not-defined', 'vector: spell out the metrics that are Not Defined');

export const withExamples = (command: Command, ...examples: string[]): Command =>
  command.addHelpText('after', `\nExamples:\n${examples.map((example) => `  ${example}`).join('\n')}`);
