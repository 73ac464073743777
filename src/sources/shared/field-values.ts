import { choiceNamed } from '../../systems/lookup.js';
import type { Metric } from '../../systems/system.js';

/** The words of a metric's name in front of its value, as in `ATTACK_VECTOR_NETWORK` and `IMPACT_HIGH`. */
const NAME_IN_FRONT =
  /^(?:(?:attack|access|vector|complexity|requirements?|privileges|required|requires|user|interaction|scope|authentication|confidentiality|integrity|availability|impact|exploit|maturity)[ _-])+(?=.)/i;
/** `Network_Accessible`, `Local Access`, `Single_Instance`, `Network (N)` */
const REMARK_BEHIND = /(?:[ _-](?:accessible|access|exploitable|instances?)|\s*\(\w+\))$/i;

/** A metric field's value without the words that tools put around it. Empty if it says that there is none. */
export function plainValue(metric: Metric, text: string): string {
  if (text === '' || choiceNamed(metric, text) >= 0) return text;
  const plain = text.replace(REMARK_BEHIND, '').replace(NAME_IN_FRONT, '');
  if (/^unspecified$/i.test(plain)) return '';
  // CVSS 2.0 and 3.x call it Adjacent Network, and 4.0 Adjacent. Tools mix the two up.
  return (
    [plain, `${plain} network`, plain.replace(/^poc$/i, 'proof of concept')].find(
      (name) => choiceNamed(metric, name) >= 0,
    ) ?? text
  );
}
