import { KEY_OF_CLAIM } from '../formats/json/read.js';
import { refusesNull } from '../formats/json/schema.js';
import type { JsonNode } from '../syntax/json/node.js';
import { chosenValue } from '../systems/system.js';
import { severityOf } from '../vector/group-scores.js';
import { claimOf, type Stated } from '../vector/stated.js';
import { CHOICES } from '../vector/vector.js';
import { writeScore } from './claims.js';
import type { Editor, Written } from './editor.js';
import { changedMetrics, scoreFor, wantsScore, type Task } from './targets.js';

/** Adds to FIRST's object what its schema requires and what is asked for, and corrects the names and nulls that it refuses. */
export function completeObject(editor: Editor, task: Task, object: JsonNode, isAssumed: boolean): void {
  const { site, after } = task;
  const { catalogue: system } = after;
  const last = object.member(Object.keys(object.object).at(-1)!);
  const filled = new Set<string>();
  const add = (key: string, value: Written): void => {
    filled.add(key);
    const given = object.object[key];
    if (given === undefined) editor.insert(last, 'after', key, value);
    else if (given === null || (given === '' && key === 'vectorString')) editor.retype(object.member(key), value);
  };

  const { version } = object.object;
  if (typeof version === 'number' && version === Number(system.version))
    editor.retype(object.member('version'), { text: system.version });
  if (!isAssumed) {
    add('version', { text: system.version });
    add('vectorString', { text: String(after) });
  }
  const fields = new Map(site.fields);
  for (const [metric, node] of fields)
    if (system.closedJson && node.name !== metric.json && !(metric.json in object.object))
      editor.rename(object.member(node.name), metric.json);

  for (const { name, scored } of system.groups) {
    // An object that spells out its metrics gains those that are set.
    for (const metric of fields.size > 0 ? changedMetrics(task) : [])
      if (metric.group === name && !fields.has(metric))
        add(metric.json, { text: chosenValue(metric, after[CHOICES])!.json });
    const claim = scored ? claimOf(name as keyof Stated) : undefined;
    const score = claim && (name === 'base' || wantsScore(task, claim)) ? scoreFor(task, claim) : undefined;
    if (score === undefined) continue;
    add(KEY_OF_CLAIM.get(claim!.score)!, writeScore(score));
    if (system.writesSeverity) add(claim!.severity, { text: severityOf(system, score) });
  }

  // Serializers write an absent member as null.
  const members = Object.keys(object.object).map((key) => object.member(key));
  const nulls = members.filter(({ name, json }) => json === null && !filled.has(name) && refusesNull(system, name));
  if (nulls.length > 0)
    editor.remove(
      nulls,
      members.filter((member) => !nulls.includes(member)),
    );
}
