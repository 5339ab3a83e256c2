import { createHash } from 'node:crypto';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '../../input/input-error.js';
import { printable } from '../../text/wording.js';

/** The default export of a rule file as it now stands, and the file's absolute path. */
export async function loadRuleFile(path: string): Promise<{ exported: unknown; file: string }> {
  const file = resolve(path);
  if (!existsSync(file)) throw new InputError('there is no such rule file. Check the path.', { file: path });
  try {
    // Node keeps a module for ever under its address, so the address names the content. CommonJS is kept by path too.
    const version = createHash('sha256').update(readFileSync(file)).digest('hex').slice(0, 16);
    delete createRequire(file).cache[realpathSync(file)];
    const module = (await import(`${pathToFileURL(file).href}?version=${version}`)) as { default?: unknown };
    return { exported: module.default, file };
  } catch (error) {
    const reason = printable(error instanceof Error ? error.message : String(error)).replace(/\?version=\w{16}/g, '');
    throw new InputError(`cannot be loaded: ${reason}. A rule file is a JavaScript module, such as my-rule.mjs.`, {
      file: path,
    });
  }
}
