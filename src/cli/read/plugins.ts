import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, UsageError } from '../../core/issue.js';
import { isObject } from '../../core/json.js';
import { defineSystem, systems } from '../../systems/registry.js';

/** A plugin calls `defineSystem` itself, or default-exports definitions, or a function that is given the library. */
async function loadPlugin(file: string): Promise<void> {
  if (!existsSync(file)) throw new Error('no such file');
  const before = systems().length;
  const { default: exported } = (await import(pathToFileURL(resolve(file)).href)) as { default?: unknown };
  const result: unknown =
    typeof exported === 'function'
      ? await (exported as (library: unknown) => unknown)(await import('../../sync.js'))
      : exported;
  for (const definition of [result].flat()) {
    if (isObject(definition) && 'prefix' in definition) defineSystem(definition as { prefix: string });
  }
  if (systems().length === before) throw new Error('it defines no system');
}

export async function loadPlugins(files: readonly string[] = []): Promise<void> {
  for (const file of new Set(files)) {
    try {
      await loadPlugin(file);
    } catch (cause) {
      throw new UsageError(`cannot load the plugin ${file}: ${messageOf(cause)}`, { cause });
    }
  }
}
