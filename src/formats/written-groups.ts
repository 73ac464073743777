import { definesGroup, type MetricGroup } from '../systems/system.js';
import { CHOICES, type Vector } from '../vector/vector.js';

/** The options of the JSON and XML writers. */
export interface DocumentOptions {
  /** Write every group, not only those in which the vector defines a metric. */
  readonly allGroups?: boolean | undefined;
}

export const isWritten = (
  group: MetricGroup,
  { [CHOICES]: choices }: Vector,
  options: DocumentOptions | undefined,
): boolean => options?.allGroups === true || definesGroup(group, choices);
