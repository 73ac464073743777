import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const cvssx = (...args) => [process.execPath, join(import.meta.dirname, '../../dist/cli/cvssx.cjs'), ...args];
export const OURS = 'cvss-interchange';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const count = (number) => Math.round(number).toLocaleString('en-US');

export const lineCount = (text) => text.split('\n').length - 1;

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'cvssx-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Calls a second for each contender: the median of seven passes over all inputs, taken in turns after a warm-up. */
export async function rates(contenders, inputs) {
  const passes = Object.entries(contenders).map(([name, work]) => ({ name, work, rates: [] }));
  for (let round = 0; round <= 7; round++) {
    for (const pass of passes) {
      const start = performance.now();
      if (!((await total(pass.work, inputs)) > 0)) throw new Error(`${pass.name} gave no results`);
      if (round > 0) pass.rates.push((inputs.length / (performance.now() - start)) * 1000);
    }
  }
  return Object.fromEntries(passes.map(({ name, rates }) => [name, median(rates)]));
}

// Each result is a number that goes into a sum, so that no work can be optimised away.
function syncTotal(work, inputs) {
  let sum = 0;
  for (let i = 0; i < inputs.length; i++) sum += work(inputs[i]);
  return sum;
}

async function total(work, inputs) {
  if (work.constructor.name !== 'AsyncFunction') return syncTotal(work, inputs);
  let sum = 0;
  for (const input of inputs) sum += await work(input);
  return sum;
}

// Ratios move between machines, so none is a target: a section fails only on a wrong result.
export function report(what, figure) {
  console.log(`${what}: ${figure}`);
}

export function reportRates(measured) {
  for (const [name, rate] of Object.entries(measured)) console.log(`  ${name.padEnd(32)}${count(rate).padStart(10)}/s`);
  const { [OURS]: ours, ...peers } = measured;
  const ratio = ours / Math.max(...Object.values(peers));
  report('against the fastest peer', `${ratio.toFixed(1)}×`);
}

// Extra certificates make every Node process start slowly, which would flatter the ratios.
const env = { ...process.env };
delete env.NODE_EXTRA_CA_CERTS;

/** Runs a command with its output in a file. With `peak`, GNU time reports its resident memory in MiB. */
export function runCommand(command, outputFile, { peak = false, status = 0 } = {}) {
  const output = openSync(outputFile, 'w');
  const [program, ...args] = peak
    ? ['/usr/bin/time', '-q', '-f', '%M', '-o', `${outputFile}.peak`, ...command]
    : command;
  const start = performance.now();
  const run = spawnSync(program, args, {
    env,
    stdio: ['ignore', output, 'pipe'],
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - start) / 1000;
  closeSync(output);
  if (run.status !== status)
    throw new Error(`${program} ${args.join(' ')} failed: ${run.error?.message ?? run.stderr}`);
  return { seconds, peak: peak ? Number(readFileSync(`${outputFile}.peak`, 'utf8')) / 1024 : undefined };
}

/** Runs the commands in turns, and gives each one's times, their median, its highest peak and its output. */
export function compareCommands(commands, folder, rounds, options) {
  const results = Object.entries(commands).map(([name, command], i) => ({
    name,
    command,
    file: join(folder, `output-${i}`),
    runs: [],
  }));
  for (let round = 0; round < rounds; round++)
    for (const { command, file, runs } of results) runs.push(runCommand(command, file, options));
  return results.map(({ name, file, runs }) => ({
    name,
    seconds: median(runs.map(({ seconds }) => seconds)),
    times: runs.map(({ seconds }) => seconds),
    peak: Math.max(...runs.map(({ peak }) => peak)),
    output: readFileSync(file, 'utf8'),
  }));
}

export function reportRuns(results) {
  for (const { name, seconds, peak } of results)
    console.log(`  ${name.padEnd(16)}${seconds.toFixed(2)} s ${count(peak).padStart(6)} MiB`);
  return results;
}
