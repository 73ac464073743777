import { readFileSync } from 'node:fs';
import { Command, Option } from 'commander';
import { ENGINES } from '../validation/xsd-engine.js';
import type { BuildFlags } from './commands/build.js';
import type { ConvertFlags } from './commands/convert.js';
import type { RandomFlags } from './commands/random.js';
import type { ScoreFlags } from './commands/score.js';
import type { ValidateFlags } from './commands/validate.js';
import {
  commaList,
  repeated,
  scoreNumber,
  wholeNumber,
  withExamples,
  withFormatOptions,
  withInputOptions,
} from './options.js';
import { loadPlugins } from './plugins.js';
import { print } from './stdout.js';

const VECTOR = 'CVSS:3.1/AV:N/AC:L/PR:N/UI:R/S:C/C:L/I:L/A:N';

// Each command's code is loaded when it runs, which keeps the start quick.
function addConvert(program: Command): void {
  const command = withFormatOptions(withInputOptions(program.command('convert')))
    .description('convert scores from any known kind of input')
    .option('-o, --output <file>', 'write to this file, replacing it only once the output is complete')
    .addOption(new Option('--out-dir <folder>', 'json, xml: write one document a record').conflicts('output'))
    .option('--strict', 'count warnings as errors')
    .option('--set <metrics>', 'set these metrics in each record whose version has them', (value, earlier?: string) =>
      earlier ? `${earlier}/${value}` : value,
    )
    .option('--system <systems>', 'keep only these systems, such as 3.1,4.0', commaList)
    .option('--source <name>', 'keep only scores from this source, such as nvd (repeatable)', repeated)
    .option('--min-score <score>', 'keep only overall scores of at least this', scoreNumber)
    .option('--best', 'keep one record an id: the newest version, Primary first')
    .action(async (inputs: string[]) =>
      (await import('./commands/convert.js')).run(inputs, command.optsWithGlobals<ConvertFlags>()),
    );
  withExamples(
    command,
    `cvssx convert ${VECTOR} --to xml`,
    'cvssx convert nvd-response.json --to jsonl',
    'cvssx convert feeds/ --best --min-score 7 --to csv -o urgent.csv',
    'cvssx convert feed.json.gz --set CR:H/MAV:A --to jsonl',
    'cvssx convert report.txt --from text',
  );
}

function addValidate(program: Command): void {
  const command = withInputOptions(program.command('validate'))
    .description('check that documents are well-formed, schema-valid and correctly scored')
    .option('--json', 'print one line of JSON an input')
    .option('--strict', 'count warnings as errors')
    .option('--schema <file>', 'use this XSD or JSON Schema in place of the built-in ones')
    .addOption(new Option('--engine <name>', 'what runs XSDs').choices(ENGINES).default(ENGINES[0]))
    .action(async (inputs: string[]) =>
      (await import('./commands/validate.js')).run(inputs, command.optsWithGlobals<ValidateFlags>()),
    );
  withExamples(
    command,
    'cvssx validate incoming.xml',
    'cvssx validate incoming.xml --schema cvss-v3.1.xsd',
    'cvssx validate advisories/ --json',
  );
}

function addVectorCommands(program: Command): void {
  const score = program
    .command('score')
    .description("print a vector's scores")
    .argument('<vector>')
    .option('-v, --verbose', 'show each metric, its weight, and the steps to each score')
    .option('--json', 'print JSON')
    .option('--system <system>', 'the system of a vector without a prefix')
    .option('--strict', 'refuse a vector that needs a repair')
    .action(async (vector: string, flags: ScoreFlags) => (await import('./commands/score.js')).run(vector, flags));
  withExamples(score, `cvssx score ${VECTOR}`, 'cvssx score AV:N/AC:L/Au:N/C:P/I:P/A:P --verbose');

  const build = withFormatOptions(program.command('build'))
    .description('put a vector together by answering questions')
    .argument('[partial]', 'the metrics that are already known')
    .option('--system <system>', 'the scoring system')
    .action(async (partial: string | undefined, flags: BuildFlags) =>
      (await import('./commands/build.js')).run(partial, flags),
    );
  withExamples(build, 'cvssx build', 'cvssx build CVSS:3.1/AV:N/AC:L --to xml > score.xml');

  const random = withFormatOptions(program.command('random'))
    .description('print random vectors')
    .option('--system <system>', 'the scoring system', 'CVSS:3.1')
    .option('--groups <groups>', 'optional groups to fill, or all', commaList)
    .option('-n, --count <count>', 'how many', wholeNumber(0), 1)
    .option('--seed <seed>', 'the same seed gives the same vectors')
    .action(async (flags: RandomFlags) => (await import('./commands/random.js')).run(flags));
  withExamples(random, 'cvssx random --system 4.0 --groups threat,environmental --count 10 --seed 1');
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
  const { version } = JSON.parse(readFileSync(`${import.meta.dirname}/../../package.json`, 'utf8')) as {
    version: string;
  };
  const program = new Command('cvssx')
    .description('Convert, validate and score CVSS 2.0, 3.0, 3.1, 4.0 and RVSS 1.0.')
    .version(version)
    .option('--plugin <file>', 'load a module that defines a scoring system (repeatable)', repeated)
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('(see --help)')
    .configureOutput({ writeOut: (text) => void print(text) })
    .exitOverride()
    .hook('preAction', () => loadPlugins(program.opts<{ plugin?: string[] }>().plugin));
  addConvert(program);
  addValidate(program);
  addVectorCommands(program);
  addResourceCommands(program);
  return withExamples(
    program,
    `cvssx convert ${VECTOR} --to xml`,
    'cvssx validate incoming.xml',
    'cvssx convert nvd-response.json --to vector',
    `cvssx score ${VECTOR}`,
  ).addHelpText('after', '\nExit status: 0 done; 1 some data was bad; 2 wrong usage or an unreadable path.');
}
