import { issuesOf } from '../core/issue.js';
import { readMetrics } from '../formats/metrics.js';
import { failedFinding, type JsonSource } from './finding.js';

/** What `toMetrics` gives and `--to metrics` writes. */
export const metricObject: JsonSource = {
  kind: 'metrics',
  matches: (document) =>
    typeof document.system === 'string' &&
    /^[a-z][\w-]*:\d[\d.]*$/i.test(document.system) &&
    !['version', 'vectorString', 'vector'].some((key) => key in document),
  read(object, path) {
    try {
      const vector = readMetrics(object);
      return [{ labels: {}, place: { path }, reading: { vector, system: vector.catalogue, stated: {}, issues: [] } }];
    } catch (thrown) {
      return [
        failedFinding(
          {},
          { path },
          issuesOf(thrown).map((issue) => ({ ...issue, path })),
        ),
      ];
    }
  },
};
