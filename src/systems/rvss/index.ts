import { curve30, cvss3Formula, type ImpactCurve } from '../cvss3/formula.js';
import { REQUIREMENT_WEIGHTS } from '../cvss3/metrics.js';
import { modified, requirement, value } from '../table-helpers.js';

const network = [
  value('RN', 'Remote Network', 0.85, 'The attack works across routed networks.'),
  value('AN', 'Adjacent Network', 0.62, 'The attacker has to share a local network with the robot.'),
  value('IN', 'Internal Network', 0.4, 'The attacker has to be on a network inside the robot.'),
];
const local = value('L', 'Local', 0.55, 'The attacker needs a session on the robot.');
const physical = [
  value('PP', 'Physical Public', 0.62, 'The attacker has to touch a robot that anyone can reach.'),
  value('PR', 'Physical Restricted', 0.4, 'The attacker has to touch a robot in a controlled area.'),
  value('PI', 'Physical Isolated', 0.2, 'The attacker has to touch a robot that is locked away.'),
];

type Route = (typeof network)[number] | (typeof physical)[number] | typeof local;

/** Routes that an attacker needs both of. They weigh their product. */
const combined = <A extends Route, B extends Route>(firsts: A[], seconds: B[]) =>
  firsts.flatMap((a) =>
    seconds.map((b) =>
      value(
        `${a.code as A['code']}${b.code as B['code']}` as const,
        `${a.name as A['name']} and ${b.name as B['name']}` as const,
        Number((a.weight! * b.weight!).toFixed(4)),
        `The attacker needs both ${a.name} and ${b.name} access.`,
      ),
    ),
  );

const attackVector = {
  code: 'AV',
  name: 'Attack Vector',
  description: 'What access to the robot an attacker needs.',
  values: [...network, local, ...physical, ...combined(network, physical), ...combined(physical, [local])],
} as const;

const age = {
  code: 'Y',
  name: 'Age',
  after: 'UI',
  description: 'How long the flaw has been known.',
  values: [
    value('Z', 'Zero Day', 1, 'It has only just come to light.'),
    value('O', 'One Year', 1.1, 'It has been known for up to a year.'),
    value('T', 'Three Years', 1.3, 'It has been known for up to three years.'),
    value('M', 'More Than Three Years', 1.5, 'It has been known for longer than three years.'),
    value('U', 'Unknown', 1, 'Nobody can say since when it has been known.'),
  ],
} as const;

const safety = {
  code: 'H',
  name: 'Safety',
  description: 'What physical harm the robot could be made to do.',
  values: [
    value('N', 'None', 0, 'It could do no physical harm.'),
    value('U', 'Unknown', 0, 'The physical harm has not been established.'),
    value('E', 'Environmental', 0.15, 'It could damage its surroundings.'),
    value('H', 'Human', 0.35, 'It could injure people.'),
  ],
} as const;

// Safety can lift the sub-score past 1, where the CVSS curve would fall steeply.
const curve: ImpactCurve = {
  at: (iss) => (iss > 1 ? 7.52 * (1 - 0.029) - 3.25 * 0.96 ** 15 : curve30.at(iss)),
  describe: (iss) => `${curve30.describe(iss)}, or 7.52 × (1 − 0.029) − 3.25 × 0.96^15 if ${iss} > 1`,
};

/** The Robot Vulnerability Scoring System: Mayoral Vilches et al., arXiv 1807.10357. */
export const rvss10 = {
  prefix: 'RVSS:1.0',
  extends: 'CVSS:3.0',
  metrics: [
    attackVector,
    age,
    safety,
    { ...requirement('HR', 'Safety', REQUIREMENT_WEIGHTS), after: 'AR' },
    modified(attackVector),
    { ...modified(age), after: 'MUI' },
    modified(safety),
  ],
  formula: cvss3Formula<'Y' | 'MY' | 'H' | 'MH' | 'HR'>({
    curve,
    modifiedCurve: curve,
    terms: {
      iss: { of: (w) => 1.2 * w.H, text: ' + 1.2 × H' },
      miss: { of: (w) => 1.2 * w.MH * w.HR, text: ' + 1.2 × MH × HR' },
      exploitability: { of: (w) => w.Y, text: ' × Y' },
      modifiedExploitability: { of: (w) => w.MY, text: ' × MY' },
    },
  }),
} as const;
