import { Command, Option } from 'commander';
import { OWN_VERSION } from '../model/own-formats.js';
import { ENGINES } from '../validation/xsd-engine.js';
import type { BuildFlags } from './commands/build.js';
import type { ConvertFlags } from './commands/convert.js';
import type { DiffFlags } from './commands/diff.js';
import type { FixFlags } from './commands/fix.js';
import type { RandomFlags } from './commands/random.js';
import type { ScoreFlags } from './commands/score.js';
import type { SummaryFlags } from './commands/summary.js';
import type { ValidateFlags } from './commands/validate.js';
import {
  commaList,
  INPUTS,
  repeated,
  wholeNumber,
  withChoosingOptions,
  withExamples,
  withFormatOptions,
  withReadingOptions,
  withRescoreOptions,
  withRunOptions,
  withSelectionOptions,
} from './options.js';
import { loadPlugins } from './read/plugins.js';
import { print } from './write/stdout.js';

const VECTOR = 'CVSS:3.1/AV:N/AC:L/PR:N/UI:R/S:C/C:L/I:L/A:N';

// Each command's code is loaded when it runs, which keeps the start quick.
function addConvert(program: Command): void {
  const command = withFormatOptions(program.command('convert').argument(...INPUTS))
    .description('convert scores from any known kind of input')
    .option('--unscored', 'jsonl, csv, json, xml: findings without a vector too')
    .option('-o, --output <file>', 'replace this file once the output is complete')
    .addOption(new Option('--out-dir <folder>', 'json, xml: one document a record').conflicts('output'))
    .action(async (inputs: string[]) =>
      (await import('./commands/convert.js')).run(inputs, command.optsWithGlobals<ConvertFlags>()),
    );
  withExamples(
    withSelectionOptions(command),
    `cvssx convert ${VECTOR} --to xml`,
    'cvssx convert feeds/ --best --min-score 7 --to csv -o urgent.csv',
    'cvssx convert trivy.json --profile lab.json --to sarif --fail-on high',
  );
}

function addValidate(program: Command): void {
  const command = program
    .command('validate')
    .description('check documents against their schemas and vectors')
    .argument(...INPUTS)
    .option('--json', 'print one line of JSON an input')
    .option('--single', "accept one of FIRST's documents, and nothing else")
    .addOption(new Option('--embedded', "accept XML with exactly one of FIRST's elements in it").conflicts('single'))
    .option('--system <systems>', 'accept only these systems, such as 3.1,4.0', commaList)
    .option('--schema <file>', 'an XSD or JSON Schema in place of the built-in ones')
    .addOption(new Option('--engine <name>', 'what runs XSDs').choices(ENGINES).default(ENGINES[0]))
    .action(async (inputs: string[]) =>
      (await import('./commands/validate.js')).run(inputs, command.optsWithGlobals<ValidateFlags>()),
    );
  withExamples(
    withRunOptions(command),
    'cvssx validate incoming.xml --single --system 3.1',
    'cvssx validate soap-message.xml --embedded',
    'cvssx validate incoming.xml --schema cvss-v3.1.xsd',
    'cvssx validate advisories/ --json',
  );
}

function addFix(program: Command): void {
  const command = program
    .command('fix')
    .description('mend the scores in a document, and no other byte')
    .argument('[input...]', 'files, folders, or - for standard input (the default)')
    .option('-o, --output <file>', 'write to this file')
    .addOption(new Option('--in-place', 'replace each file that changes').conflicts('output'))
    .addOption(new Option('--check', 'write nothing; exit 1 if anything would change').conflicts(['output', 'inPlace']))
    .option('--attach', 'also add optional scores, and columns to a table')
    .action(async (inputs: string[], flags: FixFlags) => (await import('./commands/fix.js')).run(inputs, flags));
  withExamples(
    withReadingOptions(withRescoreOptions(command)),
    'cvssx fix incoming.xml -o mended.xml',
    'cvssx fix advisories/ --check',
    'cvssx fix findings.csv --attach --in-place',
  );
}

function addOverviews(program: Command): void {
  const summary = program
    .command('summary')
    .description('count scores by severity, version and source')
    .argument(...INPUTS)
    .option('--json', 'print JSON')
    .action(async (inputs: string[]) =>
      (await import('./commands/summary.js')).run(inputs, summary.optsWithGlobals<SummaryFlags>()),
    );
  withExamples(
    withSelectionOptions(summary),
    'cvssx summary scan.nessus',
    'cvssx summary trivy.json --best --fail-on critical',
  );

  const diff = program
    .command('diff')
    .description('compare two vectors, or two documents of any kinds')
    .argument('<a>')
    .argument('<b>')
    .option('--json', 'print JSON')
    .option('--fail-on <severity|score>', 'exit 3 if a finding of B that is new or worse reaches this')
    .option('--unscored', 'with --json: findings without a vector too')
    .option('--strict', 'count warnings, and findings that were not judged, as errors')
    .action(async (a: string, b: string, flags: DiffFlags) => (await import('./commands/diff.js')).run(a, b, flags));
  withExamples(
    withChoosingOptions(withRescoreOptions(withReadingOptions(diff))),
    `cvssx diff ${VECTOR} ${VECTOR}/MAV:L`,
    'cvssx diff baseline.json today.json --fail-on high',
  );
}

function addVectorCommands(program: Command): void {
  const score = program
    .command('score')
    .description('print the scores of each vector')
    .argument(...INPUTS)
    .option('-v, --verbose', 'show each metric, its weight, and the steps')
    .option('--json', 'print JSON; for documents, one line a score')
    .option('--system <system>', 'the system of a vector without a prefix')
    .option('--strict', 'refuse a vector that needs a repair')
    .action(async (inputs: string[], flags: ScoreFlags) => (await import('./commands/score.js')).run(inputs, flags));
  withExamples(withReadingOptions(score), `cvssx score ${VECTOR}`, 'cvssx score incoming.xml --verbose');

  const build = program
    .command('build')
    .description('put a vector together by answering questions')
    .argument('[partial]', 'the metrics that are already known')
    .option('--system <system>', 'the scoring system')
    .action(async (partial: string | undefined, flags: BuildFlags) =>
      (await import('./commands/build.js')).run(partial, flags),
    );
  withExamples(
    withFormatOptions(build, 'vector'),
    'cvssx build',
    'cvssx build CVSS:3.1/AV:N/AC:L --to xml > score.xml',
  );

  const random = program
    .command('random')
    .description('print random vectors')
    .option('--system <system>', 'the scoring system', 'CVSS:3.1')
    .option('--groups <groups>', 'optional groups to fill, or all', commaList)
    .option('-n, --count <count>', 'how many', wholeNumber(0), 1)
    .option('--seed <seed>', 'the same seed gives the same vectors')
    .action(async (flags: RandomFlags) => (await import('./commands/random.js')).run(flags));
  withExamples(
    withFormatOptions(random, 'vector'),
    'cvssx random --system 4.0 --groups threat,environmental --count 10 --seed 1',
  );
}

function addResourceCommands(program: Command): void {
  const schema = program
    .command('schema')
    .description("print a system's XSD or JSON Schema")
    .argument('<system>')
    .addOption(new Option('-t, --to <kind>', 'the kind of schema').choices(['xsd', 'json']).default('xsd'))
    .action(async (system: string, { to }: { to: 'xsd' | 'json' }) =>
      print(await (await import('../formats/schema.js')).schemaText(system, to)),
    );
  withExamples(schema, 'cvssx schema 3.1 --to xsd', 'cvssx --plugin acme.js schema ACME:1.0 --to json');

  const web = program
    .command('web')
    .description('print the address of the calculator page, and open it')
    .option('--no-open', 'only print the address')
    .action(async (flags: { open: boolean }) => (await import('./commands/web.js')).run(flags));
  withExamples(web, 'cvssx web');
}

export function createProgram(): Command {
  const program = new Command('cvssx')
    .description('Convert, validate and score CVSS 2.0, 3.0, 3.1, 4.0 and RVSS 1.0.')
    .version(OWN_VERSION)
    .option('--plugin <file>', 'load a module that defines a scoring system (repeatable)', repeated)
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (command) => command.name() })
    .showHelpAfterError('(see --help)')
    .configureOutput({ writeOut: (text) => void print(text) })
    .exitOverride()
    .hook('preAction', () => loadPlugins(program.opts<{ plugin?: string[] }>().plugin));
  addConvert(program);
  addValidate(program);
  addFix(program);
  addOverviews(program);
  addVectorCommands(program);
  addResourceCommands(program);
  return withExamples(
    program,
    `cvssx convert ${VECTOR} --to xml`,
    'cvssx validate incoming.xml',
    'cvssx convert nvd-response.json --to vector',
    'cvssx summary scan.nessus --fail-on high',
    `cvssx score ${VECTOR}`,
  ).addHelpText('after', '\nExit status: 0 done; 1 some data was bad; 2 wrong usage or path; 3 --fail-on was reached.');
}
