import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { decodeWhole } from '../../core/decode.js';
import { orUsageError } from '../../core/issue.js';
import { isList, isObject } from '../../core/json.js';
import { quote } from '../../core/text.js';
import { KNOWN_ID } from '../../model/ids.js';
import { mapRules, type Profile } from '../../records/profile.js';
import { parseJson } from '../../syntax/json/scan.js';

const readText = (path: string): string => decodeWhole(readFileSync(path));

function withIds(rule: unknown, folder: string): unknown {
  if (!isObject(rule) || rule.idsFrom === undefined) return rule;
  const { idsFrom, ...rest } = rule;
  if (typeof idsFrom !== 'string') throw new Error('"idsFrom" must be the name of a file');
  const text = orUsageError(`cannot read ${quote(idsFrom)}`, () => readText(resolve(folder, idsFrom)));
  const ids = text.match(new RegExp(KNOWN_ID, 'gi'));
  if (!ids) throw new Error(`${quote(idsFrom)} holds no CVE or GHSA id`);
  return { ...rest, ids: [rest.ids ?? [], ids].flat() };
}

/** A profile with the ids of its `idsFrom` files in it, so that it is plain data. */
export function loadProfile(path: string): Profile {
  let profile = orUsageError(`cannot read the profile ${path}`, () => parseJson(readText(path)));
  if (isObject(profile) && isList(profile.rules))
    profile = { ...profile, rules: mapRules(profile.rules, (rule) => withIds(rule, dirname(path))) };
  return profile as Profile;
}
