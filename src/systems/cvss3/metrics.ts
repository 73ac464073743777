import { allModified, requirement, value } from '../table-helpers.js';

function impact<Code extends string, Subject extends string>(code: Code, subject: Subject, harm: string) {
  return {
    code,
    name: `${subject} Impact`,
    xmlType: 'ciaType',
    description: `How far an attacker can ${harm}.`,
    values: [
      value('N', 'None', 0, `${subject} is untouched.`),
      value('L', 'Low', 0.22, `The attacker can ${harm}, but only in a limited way.`),
      value('H', 'High', 0.56, `The attacker can ${harm} entirely, or where it matters most.`),
    ],
  } as const;
}

const underChangedScope = (weight: number) => ({ weightIf: { metric: 'S', value: 'C', weight } });

export const REQUIREMENT_WEIGHTS = { low: 0.5, medium: 1, high: 1.5 };

const base = [
  {
    code: 'AV',
    name: 'Attack Vector',
    xmlType: 'attackVectorType',
    description: 'How close to the target an attacker has to be.',
    values: [
      value('N', 'Network', 0.85, 'The attack works across routed networks, such as the internet.'),
      value('A', 'Adjacent Network', 0.62, 'The attacker has to share a local network or radio range.', {
        aliases: ['ADJACENT'],
      }),
      value('L', 'Local', 0.55, 'The attacker needs a session on the machine, or a user who opens a file.'),
      value('P', 'Physical', 0.2, 'The attacker has to handle the device.'),
    ],
  },
  {
    code: 'AC',
    name: 'Attack Complexity',
    xmlType: 'attackComplexityType',
    description: 'Whether success depends on things that the attacker does not control.',
    values: [
      value('L', 'Low', 0.77, 'The attack works at will.'),
      value('H', 'High', 0.44, 'The attack needs luck, timing or groundwork on each target.'),
    ],
  },
  {
    code: 'PR',
    name: 'Privileges Required',
    xmlType: 'privilegesRequiredType',
    description: 'What rights an attacker must hold beforehand.',
    values: [
      value('N', 'None', 0.85, 'No account is needed.'),
      value('L', 'Low', 0.62, 'An ordinary account is enough.', underChangedScope(0.68)),
      value('H', 'High', 0.27, 'Administrative rights are needed.', underChangedScope(0.5)),
    ],
  },
  {
    code: 'UI',
    name: 'User Interaction',
    xmlType: 'userInteractionType',
    description: 'Whether someone other than the attacker has to take part.',
    values: [
      value('N', 'None', 0.85, 'The attacker acts alone.'),
      value('R', 'Required', 0.62, 'A victim has to do something, such as follow a link.'),
    ],
  },
  {
    code: 'S',
    name: 'Scope',
    xmlType: 'scopeType',
    description: 'Whether the harm crosses a security boundary.',
    values: [
      value('U', 'Unchanged', undefined, 'The harm stays inside the boundary of the flawed component.'),
      value('C', 'Changed', undefined, 'The harm reaches things that another authority protects.'),
    ],
  },
  impact('C', 'Confidentiality', 'read protected data'),
  impact('I', 'Integrity', 'change protected data'),
  impact('A', 'Availability', 'disrupt service'),
] as const;

export const metrics = [
  ...base,
  {
    code: 'E',
    name: 'Exploit Code Maturity',
    xmlType: 'exploitCodeMaturityType',
    group: 'temporal',
    description: 'How far exploits have come.',
    values: [
      value('U', 'Unproven', 0.91, 'Nobody is known to have an exploit.'),
      value('P', 'Proof of Concept', 0.94, 'A demonstration exists, but real use would take more work.'),
      value('F', 'Functional', 0.97, 'An exploit exists that usually works.'),
      value('H', 'High', 1, 'Exploitation is automated, or needs no exploit at all.'),
    ],
  },
  {
    code: 'RL',
    name: 'Remediation Level',
    xmlType: 'remediationLevelType',
    group: 'temporal',
    description: 'What kind of fix can be had.',
    values: [
      value('O', 'Official Fix', 0.95, 'The vendor has shipped a full fix.'),
      value('T', 'Temporary Fix', 0.96, 'The vendor has shipped a stopgap.'),
      value('W', 'Workaround', 0.97, 'Someone other than the vendor has found a mitigation.'),
      value('U', 'Unavailable', 1, 'There is no fix that can be applied.'),
    ],
  },
  {
    code: 'RC',
    name: 'Report Confidence',
    xmlType: 'confidenceType',
    group: 'temporal',
    description: 'How sure it is that the flaw exists as described.',
    values: [
      value('U', 'Unknown', 0.92, 'Effects are reported, but their cause is unclear.'),
      value('R', 'Reasonable', 0.96, 'The details are credible, though not fully checked.'),
      value('C', 'Confirmed', 1, 'The vendor admits it, or others have reproduced it.'),
    ],
  },
  requirement('CR', 'Confidentiality', REQUIREMENT_WEIGHTS),
  requirement('IR', 'Integrity', REQUIREMENT_WEIGHTS),
  requirement('AR', 'Availability', REQUIREMENT_WEIGHTS),
  ...allModified(base),
] as const;

export type Code = (typeof metrics)[number]['code'];
