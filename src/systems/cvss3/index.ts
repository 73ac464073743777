import { curve30, cvss3Formula, modifiedCurve31 } from './formula.js';
import { metrics } from './metrics.js';

export const cvss30 = {
  prefix: 'CVSS:3.0',
  metrics,
  formula: cvss3Formula({ curve: curve30, modifiedCurve: curve30 }),
  xmlNamespace: 'https://www.first.org/cvss/cvss-v3.0.xsd',
} as const;

export const cvss31 = {
  prefix: 'CVSS:3.1',
  metrics,
  formula: cvss3Formula({ curve: curve30, modifiedCurve: modifiedCurve31 }),
  xmlNamespace: 'https://www.first.org/cvss/cvss-v3.1.xsd',
} as const;
