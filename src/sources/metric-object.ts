import { issuesOf } from '../core/issue.js';
import { readMetrics } from '../formats/metrics.js';
import { failedFinding, readyFinding, type JsonSource } from './finding.js';

/** What `toMetrics` gives and `--to metrics` writes. */
export const metricObject: JsonSource = {
  kind: 'metrics',
  matches: (document) =>
    typeof document.system === 'string' &&
    /^[a-z][\w-]*:\d[\d.]*$/i.test(document.system) &&
    !['version', 'vectorString', 'vector'].some((key) => key in document),
  read(object, path) {
    try {
      return [readyFinding({ path }, readMetrics(object))];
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
