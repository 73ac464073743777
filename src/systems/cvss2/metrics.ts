import { requirement, value } from '../table-helpers.js';

function impact<Code extends string, Subject extends string>(code: Code, subject: Subject, harm: string) {
  return {
    code,
    name: `${subject} Impact`,
    description: `How far an attacker can ${harm}.`,
    values: [
      value('N', 'None', 0, `${subject} is untouched.`),
      value('P', 'Partial', 0.275, `The attacker can ${harm} in part.`),
      value('C', 'Complete', 0.66, `The attacker can ${harm} across the whole host.`),
    ],
  } as const;
}

const REQUIREMENT_WEIGHTS = { low: 0.5, medium: 1, high: 1.51 };

export const metrics = [
  {
    code: 'AV',
    name: 'Access Vector',
    description: 'How close to the target an attacker has to be.',
    values: [
      value('L', 'Local', 0.395, 'The attacker needs a local account or hands on the machine.'),
      value('A', 'Adjacent Network', 0.646, 'The attacker has to be on the same network segment.'),
      value('N', 'Network', 1, 'The attack works from any network that reaches the target.'),
    ],
  },
  {
    code: 'AC',
    name: 'Access Complexity',
    description: 'How much has to line up once the attacker reaches the target.',
    values: [
      value('H', 'High', 0.35, 'The attack depends on rare conditions, such as a narrow race.'),
      value('M', 'Medium', 0.61, 'The attack needs some preparation or an uncommon setup.'),
      value('L', 'Low', 0.71, 'The attack works on an ordinary setup at will.'),
    ],
  },
  {
    code: 'Au',
    name: 'Authentication',
    description: 'How many times an attacker has to log in.',
    values: [
      value('M', 'Multiple', 0.45, 'The attacker logs in twice or more.', { xml: 'MULTIPLE_INSTANCES' }),
      value('S', 'Single', 0.56, 'The attacker logs in once.', { xml: 'SINGLE_INSTANCE' }),
      value('N', 'None', 0.704, 'The attacker does not log in.'),
    ],
  },
  impact('C', 'Confidentiality', 'read protected data'),
  impact('I', 'Integrity', 'change protected data'),
  impact('A', 'Availability', 'disrupt service'),
  {
    code: 'E',
    name: 'Exploitability',
    group: 'temporal',
    description: 'How far exploits have come.',
    values: [
      value('U', 'Unproven', 0.85, 'Nobody is known to have an exploit.'),
      value('POC', 'Proof of Concept', 0.9, 'A demonstration exists, but real use would take more work.'),
      value('F', 'Functional', 0.95, 'An exploit exists that usually works.'),
      value('H', 'High', 1, 'Exploitation is automated, or needs no exploit at all.'),
    ],
  },
  {
    code: 'RL',
    name: 'Remediation Level',
    group: 'temporal',
    description: 'What kind of fix can be had.',
    values: [
      value('OF', 'Official Fix', 0.87, 'The vendor has shipped a full fix.'),
      value('TF', 'Temporary Fix', 0.9, 'The vendor has shipped a stopgap.'),
      value('W', 'Workaround', 0.95, 'Someone other than the vendor has found a mitigation.'),
      value('U', 'Unavailable', 1, 'There is no fix that can be applied.'),
    ],
  },
  {
    code: 'RC',
    name: 'Report Confidence',
    group: 'temporal',
    description: 'How sure it is that the flaw exists as described.',
    values: [
      value('UC', 'Unconfirmed', 0.9, 'There is one unchecked report, or reports that disagree.'),
      value('UR', 'Uncorroborated', 0.95, 'Several unofficial sources report it.'),
      value('C', 'Confirmed', 1, 'The vendor admits it, or an exploit proves it.'),
    ],
  },
  {
    code: 'CDP',
    name: 'Collateral Damage Potential',
    group: 'environmental',
    notDefinedWeight: 0,
    description: 'How much life, property or revenue an attack could cost.',
    values: [
      value('N', 'None', 0, 'Nothing beyond the system is at stake.'),
      value('L', 'Low', 0.1, 'The damage would be slight.'),
      value('LM', 'Low-Medium', 0.3, 'The damage would be moderate.'),
      value('MH', 'Medium-High', 0.4, 'The damage would be heavy.'),
      value('H', 'High', 0.5, 'The damage would be ruinous.'),
    ],
  },
  {
    code: 'TD',
    name: 'Target Distribution',
    group: 'environmental',
    description: 'What share of your systems has the flaw.',
    values: [
      value('N', 'None', 0, 'No system outside a lab has it.'),
      value('L', 'Low', 0.25, 'Up to a quarter of them have it.'),
      value('M', 'Medium', 0.75, 'Between a quarter and three quarters have it.'),
      value('H', 'High', 1, 'More than three quarters have it.'),
    ],
  },
  requirement('CR', 'Confidentiality', REQUIREMENT_WEIGHTS),
  requirement('IR', 'Integrity', REQUIREMENT_WEIGHTS),
  requirement('AR', 'Availability', REQUIREMENT_WEIGHTS),
] as const;
