import { fstatSync, realpathSync, statSync, type Stats } from 'node:fs';
import { attempt } from '../../core/issue.js';

/** Where this run writes, so that it never reads that as input. */
export interface OwnOutputs {
  readonly includes: (realPath: string) => boolean;
  /** Whether standard output is appended to this file, which would then grow as it is read. */
  isRedirectedTo(path: string): boolean;
}

export const isSameFile = (a: Stats | undefined, b: Stats | undefined): boolean =>
  a !== undefined && a.ino !== 0 && a.ino === b?.ino && a.dev === b.dev;

export const redirectedFile = (descriptor: number): Stats | undefined => {
  const stats = attempt(() => fstatSync(descriptor));
  return stats?.isFile() ? stats : undefined;
};

export function ownOutputs(paths: readonly (string | undefined)[]): OwnOutputs {
  const real = new Set(paths.map((path) => path && attempt(() => realpathSync(path))));
  /** Redirections whose path the system does not tell, so that each file has to be compared with them. */
  const unnamed: Stats[] = [];
  for (const descriptor of [1, 2]) {
    const stats = redirectedFile(descriptor);
    const path = stats && attempt(() => realpathSync(`/proc/self/fd/${descriptor}`));
    if (path) real.add(path);
    else if (stats) unnamed.push(stats);
  }
  const isUnnamed = (path: string): boolean => {
    const own = unnamed.length > 0 ? attempt(() => statSync(path)) : undefined;
    return unnamed.some((stats) => isSameFile(stats, own));
  };
  return {
    includes: (path) => real.has(path) || isUnnamed(path),
    isRedirectedTo: (path) => isSameFile(redirectedFile(1), statSync(path)),
  };
}
