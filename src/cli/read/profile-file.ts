import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { decodeWhole } from '../../core/decode.js';
import { messageOf, UsageError } from '../../core/issue.js';
import { isList, isObject } from '../../core/json.js';
import { quote } from '../../core/text.js';
import { KNOWN_ID } from '../../model/ids.js';
import { readProfile, ruleLabel, type Profile } from '../../records/profile.js';
import { parseJson } from '../../syntax/json/parse.js';
import { describeFailure } from '../report/terminal.js';

const readText = (path: string): string => decodeWhole(readFileSync(path)).text;

function withIds(rule: unknown, folder: string): unknown {
  if (!isObject(rule) || rule.idsFrom === undefined) return rule;
  const { idsFrom, ...rest } = rule;
  if (typeof idsFrom !== 'string') throw new Error('"idsFrom" must be the name of a file');
  let text: string;
  try {
    text = readText(resolve(folder, idsFrom));
  } catch (cause) {
    throw new Error(`cannot read ${quote(idsFrom)}: ${describeFailure(cause)}`, { cause });
  }
  const ids = text.match(new RegExp(KNOWN_ID, 'gi'));
  if (!ids) throw new Error(`${quote(idsFrom)} holds no CVE or GHSA id`);
  return { ...rest, ids: [rest.ids ?? [], ids].flat() };
}

/** A profile with the ids of its `idsFrom` files in it, so that it is plain data. */
export function loadProfile(path: string | undefined): Profile | undefined {
  if (path === undefined) return undefined;
  let profile: unknown;
  try {
    profile = parseJson(readText(path));
  } catch (cause) {
    throw new UsageError(`cannot read the profile ${path}: ${describeFailure(cause)}`, { cause });
  }
  if (isObject(profile) && isList(profile.rules)) {
    const rules = profile.rules.map((rule, index) => {
      try {
        return withIds(rule, dirname(path));
      } catch (cause) {
        throw new UsageError(`the profile cannot be used: ${ruleLabel(rule, index)}: ${messageOf(cause)}`, { cause });
      }
    });
    profile = { ...profile, rules };
  }
  readProfile(profile);
  return profile as Profile;
}
