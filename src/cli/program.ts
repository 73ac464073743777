import { Option } from 'commander';
import { OWN_VERSION } from '../model/own-formats.js';
import { ENGINES } from '../validation/xsd-engine.js';
import { commaList, CvssxCommand, INPUTS, LENIENT_GATE, repeated, wholeNumber } from './options.js';
import { loadPlugins } from './read/plugins.js';
import { print } from './write/stdout.js';

const VECTOR = 'CVSS:3.1/AV:N/AC:L/PR:N/UI:R/S:C/C:L/I:L/A:N';

function addDocumentCommands(program: CvssxCommand): void {
  program
    .command('convert')
    .description('convert scores from any known kind of input')
    .argument(...INPUTS)
    .formatOptions()
    .unscoredOptions()
    .option('-o, --output <file>', 'replace this file once the output is complete')
    .addOption(new Option('--out-dir <folder>', 'json, xml: one document a record').conflicts('output'))
    .selectionOptions()
    .examples(
      `cvssx convert ${VECTOR} --to xml`,
      'cvssx convert feeds/ --best --min-score 7 --to csv -o urgent.csv',
      'cvssx convert trivy.json --profile lab.json --to sarif --fail-on high',
    )
    .runs(() => import('./commands/convert.js'));

  program
    .command('validate')
    .description('check documents against their schemas and vectors')
    .argument(...INPUTS)
    .option('--json', 'print one line of JSON an input')
    .option('--single', "accept one of FIRST's documents, and nothing else")
    .addOption(
      new Option('--embedded', "accept XML or JSON with exactly one of FIRST's scores in it").conflicts('single'),
    )
    .lenientOption('check only the scores of JSON, XML or YAML of no known kind')
    .option('--system <systems>', 'accept only these systems, such as 3.1,4.0', commaList)
    .option('--schema <file>', 'an XSD or JSON Schema in place of the built-in ones')
    .addOption(new Option('--engine <name>', 'what runs XSDs').choices(ENGINES).default(ENGINES[0]))
    .runOptions()
    .examples(
      'cvssx validate incoming.xml --single --system 3.1',
      'cvssx validate soap-message.xml --embedded',
      'cvssx validate incoming.xml --schema cvss-v3.1.xsd',
      'cvssx validate advisories/ --json',
    )
    .runs(() => import('./commands/validate.js'));

  program
    .command('fix')
    .description('mend the scores in a document, and no other byte')
    .argument('[input...]', 'files, folders, or - for standard input (the default)')
    .option('-o, --output <file>', 'write to this file')
    .addOption(new Option('--in-place', 'replace each file that changes').conflicts('output'))
    .addOption(new Option('--check', 'write nothing; exit 1 if anything would change').conflicts(['output', 'inPlace']))
    .option('--attach', 'also add optional scores, and columns to a table')
    .rescoreOptions()
    .readingOptions()
    .examples(
      'cvssx fix incoming.xml -o mended.xml',
      'cvssx fix advisories/ --check',
      'cvssx fix findings.csv --attach --in-place',
    )
    .runs(() => import('./commands/fix.js'));
}

function addOverviews(program: CvssxCommand): void {
  program
    .command('summary')
    .description('count scores by severity, version and source')
    .argument(...INPUTS)
    .option('--json', 'print JSON')
    .selectionOptions()
    .examples('cvssx summary scan.nessus', 'cvssx summary trivy.json --best --fail-on critical')
    .runs(() => import('./commands/summary.js'));

  program
    .command('diff')
    .description('compare two vectors, or two documents of any kinds')
    .arguments('<a> <b>')
    .option('--json', 'print JSON')
    .option('--fail-on <severity|score>', 'exit 3 if a finding of B that is new or worse reaches this')
    .unscoredOptions()
    .option('--strict', 'count warnings, and findings that nobody has rated, as errors')
    .lenientOption(LENIENT_GATE)
    .readingOptions()
    .rescoreOptions()
    .choosingOptions()
    .examples(`cvssx diff ${VECTOR} ${VECTOR}/MAV:L`, 'cvssx diff baseline.json today.json --fail-on high')
    .runs(() => import('./commands/diff.js'));
}

function addVectorCommands(program: CvssxCommand): void {
  program
    .command('score')
    .description('print the scores of each vector')
    .argument(...INPUTS)
    .option('-v, --verbose', 'show each metric, its weight, and the steps')
    .option('--json', 'print JSON; for documents, one line a score')
    .option('--system <system>', 'the system of a vector without a prefix')
    .option('--strict', 'refuse a vector that needs a repair')
    .readingOptions()
    .examples(`cvssx score ${VECTOR}`, 'cvssx score incoming.xml --verbose')
    .runs(() => import('./commands/score.js'));

  program
    .command('build')
    .description('put a vector together by answering questions')
    .argument('[partial]', 'the metrics that are already known')
    .option('--system <system>', 'the scoring system')
    .formatOptions('vector')
    .examples('cvssx build', 'cvssx build CVSS:3.1/AV:N/AC:L --to xml > score.xml')
    .runs(() => import('./commands/build.js'));

  program
    .command('random')
    .description('print random vectors')
    .option('--system <system>', 'the scoring system', 'CVSS:3.1')
    .option('--groups <groups>', 'optional groups to fill, or all', commaList)
    .option('-n, --count <count>', 'how many', wholeNumber(0), 1)
    .option('--seed <seed>', 'the same seed gives the same vectors')
    .formatOptions('vector')
    .examples('cvssx random --system 4.0 --groups threat,environmental --count 10 --seed 1')
    .runs(() => import('./commands/random.js'));
}

function addResourceCommands(program: CvssxCommand): void {
  program
    .command('schema')
    .description("print a system's XSD or JSON Schema")
    .argument('<system>')
    .addOption(new Option('-t, --to <kind>', 'the kind of schema').choices(['xsd', 'json']).default('xsd'))
    .examples('cvssx schema 3.1 --to xsd', 'cvssx --plugin acme.js schema ACME:1.0 --to json')
    .action(async (system: string, { to }: { to: 'xsd' | 'json' }) =>
      print(await (await import('../formats/schema.js')).schemaText(system, to)),
    );

  program
    .command('web')
    .description('print the address of the calculator page, and open it')
    .option('--no-open', 'only print the address')
    .examples('cvssx web')
    .runs(() => import('./commands/web.js'));
}

export function createProgram(): CvssxCommand {
  const program = new CvssxCommand('cvssx')
    .description('Convert, validate and score CVSS 2.0, 3.0, 3.1, 4.0 and RVSS 1.0.')
    .version(OWN_VERSION)
    .option('--plugin <file>', 'load a module that defines a scoring system (repeatable)', repeated)
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (command) => command.name() })
    .showHelpAfterError('(see --help)')
    .configureOutput({ writeOut: (text) => void print(text) })
    .exitOverride()
    .hook('preAction', (command) => loadPlugins(command.opts<{ plugin?: string[] }>().plugin))
    .examples(
      `cvssx convert ${VECTOR} --to xml`,
      'cvssx validate incoming.xml',
      'cvssx convert nvd-response.json --to vector',
      'cvssx summary scan.nessus --fail-on high',
      `cvssx score ${VECTOR}`,
    )
    .addHelpText(
      'after',
      '\nExit status: 0 done; 1 some data was bad; 2 wrong usage or path; 3 --fail-on was reached.',
    );
  for (const add of [addDocumentCommands, addOverviews, addVectorCommands, addResourceCommands]) add(program);
  return program;
}
