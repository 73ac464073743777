import type { Metric } from '../system.js';
import { SUBGROUPS } from './metrics.js';

/** The heading that the specification has above a metric, within its group. */
export function subgroupOf({ code, modifies }: Metric): string | undefined {
  const [name] =
    Object.entries(SUBGROUPS).find(([, metrics]) => metrics.some((own) => own.code === (modifies ?? code))) ?? [];
  return name && modifies ? `Modified ${name.toLowerCase()}` : name;
}

/** For EQ1 to EQ6: what the digit is about, and what each of its values says. */
const DIGITS: readonly (readonly [subject: string, ...meanings: string[]])[] = [
  [
    'Reach',
    'over the network, with no rights and no help',
    'limited by place, rights or a user',
    'physical, or limited in all three ways',
  ],
  ['Complexity', 'no defence or condition in the way', 'a defence or condition in the way'],
  ['Vulnerable system', 'high confidentiality and integrity impact', 'some high impact', 'no high impact'],
  ['Subsequent systems', "people's safety is at stake", 'some high impact', 'no high impact'],
  ['Exploitation', 'attacked, or assumed to be', 'a proof of concept exists', 'none reported'],
  ['Requirements', 'a high impact meets a high requirement', 'no high impact meets a high requirement'],
];

export const macrovectorInWords = (macrovector: string): { digit: string; subject: string; meaning: string }[] =>
  DIGITS.map(([subject, ...meanings], index) => ({
    digit: macrovector[index]!,
    subject,
    meaning: meanings[Number(macrovector[index])]!,
  }));
