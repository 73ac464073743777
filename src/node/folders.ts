import { readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { join, sep } from 'node:path';
import { attempt, error, warning, type Issue } from '../core/issue.js';

export interface Listing {
  readonly files: string[];
  /** What was passed over, and why. */
  readonly issues: Issue[];
}

/** By code unit, so that the order is the same in every locale. */
const byName = (a: Dirent, b: Dirent): number => (a.name < b.name ? -1 : Number(a.name > b.name));

/**
 * The files below a folder, depth first, in the order of their names. Links are followed, but no folder is read twice.
 * `isOwnOutput` is asked with real paths.
 */
export function listFolder(root: string, isOwnOutput?: (realPath: string) => boolean): Listing {
  const listing: Listing = { files: [], issues: [] };
  const seen = new Set<string>();
  const skip = (file: string, why: string): void => {
    listing.issues.push(warning('unknown-format', `skipped: ${why}`, { file }));
  };
  const walk = (folder: string): void => {
    const real = realpathSync(folder);
    if (seen.has(real)) return;
    seen.add(real);
    const prefix = join(folder, '_').slice(0, -1);
    for (const entry of readdirSync(folder, { withFileTypes: true }).sort(byName)) {
      const path = prefix + entry.name;
      const isLink = entry.isSymbolicLink();
      const target = isLink ? attempt(() => statSync(path)) : entry;
      if (target && isOwnOutput?.(isLink ? realpathSync(path) : real + sep + entry.name)) continue;
      if (target?.isFile()) listing.files.push(path);
      else if (!target?.isDirectory()) skip(path, target ? 'not a regular file' : 'a broken link');
      else if (entry.name.startsWith('.')) skip(path, 'a hidden folder');
      else walk(path);
    }
  };
  walk(root);
  return listing;
}

export const nothingKnownIn = (folder: string): Issue =>
  error('unknown-format', 'the folder holds no file of a known kind', { file: folder });
