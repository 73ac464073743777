// CVSS 4.0 multiplies no weights. A weight here counts the steps from the metric's most severe value.
import { allModified, modified, requirement, value } from '../table-helpers.js';

const HARM = { Confidentiality: 'read data in', Integrity: 'change data in', Availability: 'disrupt' } as const;
type Subject = keyof typeof HARM;

function impact<Code extends string, Side extends 'Vulnerable' | 'Subsequent', S extends Subject>(
  code: Code,
  side: Side,
  subject: S,
) {
  const harm = `${HARM[subject]} ${side === 'Vulnerable' ? 'the flawed system itself' : 'systems beyond the flawed one'}`;
  // Safety ranks above High for subsequent systems.
  const high = side === 'Vulnerable' ? 0 : 1;
  const shortSide = (side === 'Vulnerable' ? 'vuln' : 'sub') as Side extends 'Vulnerable' ? 'vuln' : 'sub';
  return {
    code,
    // NVD's own key until 2025 was this name.
    name: `${side} System ${subject}`,
    json: `${shortSide}${subject}Impact`,
    xml: `${subject}-of-${side}-system`.toLowerCase(),
    description: `How far an attacker can ${harm}.`,
    values: [
      value('H', 'High', high, `The attacker can ${harm} entirely, or where it matters most.`),
      value('L', 'Low', high + 1, `The attacker can ${harm}, but only in a limited way.`),
      value('N', 'None', high + 2, `The attacker cannot ${harm}.`),
    ],
  } as const;
}

type Impact = typeof VC | typeof VI | typeof VA | typeof SC | typeof SI | typeof SA;

function modifiedImpact<M extends Impact>(base: M) {
  const key = (base.json.charAt(0).toUpperCase() + base.json.slice(1)) as Capitalize<M['json']>;
  return { ...modified(base), json: `modified${key}` } as const;
}

function modifiedSubsequent<M extends Impact, Extra extends typeof safety = never>(base: M, ...extra: Extra[]) {
  const { values, ...metric } = modifiedImpact(base);
  const negligible = value('N', 'Negligible', 3, 'The harm to other systems is too small to count.', {
    aliases: ['NONE'],
  });
  const [high, low]: Impact['values'] = values;
  return { ...metric, values: [...extra, high, low, negligible] } as const;
}

const safety = value('S', 'Safety', 0, 'People could be injured or killed.');

const securityRequirement = <Code extends string, S extends Subject>(code: Code, subject: S) => ({
  ...requirement(code, subject, { high: 0, medium: 1, low: 2 }),
  notDefinedWeight: 0,
  // NVD's own key until 2025.
  aliases: [`${subject.toLowerCase()}Requirements`],
});

const exploitability = [
  {
    code: 'AV',
    name: 'Attack Vector',
    description: 'How close to the target an attacker has to be.',
    values: [
      value('N', 'Network', 0, 'The attack works across routed networks, such as the internet.'),
      value('A', 'Adjacent', 1, 'The attacker has to share a local network or radio range.', {
        aliases: ['ADJACENT_NETWORK'],
      }),
      value('L', 'Local', 2, 'The attacker needs a session on the machine, or a user who opens a file.'),
      value('P', 'Physical', 3, 'The attacker has to handle the device.'),
    ],
  },
  {
    code: 'AC',
    name: 'Attack Complexity',
    description: 'Whether the attacker has to defeat built-in defences.',
    values: [
      value('L', 'Low', 0, 'No defence stands in the way.'),
      value('H', 'High', 1, 'The attacker has to get past a mitigation or obtain a secret.'),
    ],
  },
  {
    code: 'AT',
    name: 'Attack Requirements',
    description: 'Whether the target has to be deployed or running in a particular way.',
    values: [
      value('N', 'None', 0, 'Any instance can be attacked.'),
      value('P', 'Present', 1, 'The attack needs a special condition, such as a won race.'),
    ],
  },
  {
    code: 'PR',
    name: 'Privileges Required',
    description: 'What rights an attacker must hold beforehand.',
    values: [
      value('N', 'None', 0, 'No account is needed.'),
      value('L', 'Low', 1, 'An ordinary account is enough.'),
      value('H', 'High', 2, 'Administrative rights are needed.'),
    ],
  },
  {
    code: 'UI',
    name: 'User Interaction',
    description: 'Whether someone other than the attacker has to take part.',
    values: [
      value('N', 'None', 0, 'The attacker acts alone.'),
      value('P', 'Passive', 1, 'A victim only has to use the system as usual.'),
      value('A', 'Active', 2, 'A victim has to take a deliberate step, such as dismissing a warning.'),
    ],
  },
] as const;

const VC = impact('VC', 'Vulnerable', 'Confidentiality');
const VI = impact('VI', 'Vulnerable', 'Integrity');
const VA = impact('VA', 'Vulnerable', 'Availability');
const SC = impact('SC', 'Subsequent', 'Confidentiality');
const SI = impact('SI', 'Subsequent', 'Integrity');
const SA = impact('SA', 'Subsequent', 'Availability');

const requirements = [
  securityRequirement('CR', 'Confidentiality'),
  securityRequirement('IR', 'Integrity'),
  securityRequirement('AR', 'Availability'),
] as const;

export const SUBGROUPS = {
  Exploitability: exploitability,
  'Vulnerable system impact': [VC, VI, VA],
  'Subsequent system impact': [SC, SI, SA],
  'Security requirements': requirements,
};

export const scoredMetrics = [
  ...exploitability,
  VC,
  VI,
  VA,
  SC,
  SI,
  SA,
  {
    code: 'E',
    name: 'Exploit Maturity',
    group: 'threat',
    notDefinedWeight: 0,
    description: 'What is known of real attacks.',
    values: [
      value('A', 'Attacked', 0, 'Attacks have been seen, or attack tools are at hand.'),
      value('P', 'Proof of Concept', 1, 'A public demonstration exists, but no attack is known.'),
      value('U', 'Unreported', 2, 'Neither a demonstration nor an attack is known.'),
    ],
  },
  ...requirements,
  ...allModified(exploitability),
  modifiedImpact(VC),
  modifiedImpact(VI),
  modifiedImpact(VA),
  modifiedSubsequent(SC),
  // Perl's CVSS module writes the element with this typo.
  { ...modifiedSubsequent(SI, safety), aliases: ['modified-integrity-of-subsequent-systemt'] },
  modifiedSubsequent(SA, safety),
] as const;
