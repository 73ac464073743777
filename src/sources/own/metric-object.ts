import { issuesOf } from '../../core/issue.js';
import { readMetrics } from '../../formats/metrics.js';
import { loneFinding } from '../../model/finding.js';
import { failedScore, readyScore } from '../../model/found-score.js';
import type { JsonKind } from '../kind.js';
import { metricNodes } from '../shared/first.js';

/** What `toMetrics` gives and `--to metrics` writes. */
export const metricObject: JsonKind = {
  name: 'metrics',
  tells: ({ object }) =>
    typeof object.system === 'string' &&
    /^[a-z][\w-]*:\d[\d.]*$/i.test(object.system) &&
    !['version', 'vectorString', 'vector'].some((key) => key in object),
  read({ object, place, children }) {
    try {
      const vector = readMetrics(object);
      const site = () => ({ fields: metricNodes(children, vector.catalogue), claims: [] });
      return [loneFinding({ ...readyScore(place, vector), site, isAssembled: true })];
    } catch (thrown) {
      const issues = issuesOf(thrown).map((issue) => ({ ...issue, ...place }));
      return [loneFinding(failedScore(place, issues))];
    }
  },
};
