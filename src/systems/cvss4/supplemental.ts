import { value } from '../table-helpers.js';

const note = <Code extends string, Name extends string>(code: Code, name: Name, description: string) =>
  value(code, name, undefined, description);

/** Context for the reader; none of it changes the score. */
export const supplementalMetrics = [
  {
    code: 'S',
    name: 'Safety',
    json: 'Safety',
    group: 'supplemental',
    description: 'Whether an attack could hurt people.',
    values: [
      note('N', 'Negligible', 'Injuries would be minor at worst.'),
      note('P', 'Present', 'Serious injury is possible.'),
    ],
  },
  {
    code: 'AU',
    name: 'Automatable',
    json: 'Automatable',
    group: 'supplemental',
    description: 'Whether the whole attack can be scripted across many targets.',
    values: [
      note('N', 'No', 'Some step needs a person.'),
      note('Y', 'Yes', 'Every step, from finding a target to exploiting it, can be scripted.'),
    ],
  },
  {
    code: 'R',
    name: 'Recovery',
    json: 'Recovery',
    group: 'supplemental',
    description: 'How the system comes back after an attack.',
    values: [
      note('A', 'Automatic', 'It comes back by itself.'),
      note('U', 'User', 'Someone has to restore it.'),
      note('I', 'Irrecoverable', 'Its users cannot restore it.'),
    ],
  },
  {
    code: 'V',
    name: 'Value Density',
    group: 'supplemental',
    description: 'How much one successful attack yields.',
    values: [
      note('D', 'Diffuse', 'Little, as with a single client.'),
      note('C', 'Concentrated', 'Much, as with a central server.'),
    ],
  },
  {
    code: 'RE',
    name: 'Vulnerability Response Effort',
    group: 'supplemental',
    description: 'How much work it takes to respond.',
    values: [
      note('L', 'Low', 'A small change of settings will do.'),
      note('M', 'Moderate', 'It takes an update with little downtime.'),
      note('H', 'High', 'It takes long downtime or a visit on site.'),
    ],
  },
  {
    code: 'U',
    name: 'Provider Urgency',
    group: 'supplemental',
    description: 'How pressing the supplier finds it.',
    values: [
      note('Clear', 'Clear', 'It is for information only.'),
      note('Green', 'Green', 'It can wait.'),
      note('Amber', 'Amber', 'It should be handled soon.'),
      note('Red', 'Red', 'It should be handled at once.'),
    ],
  },
] as const;
