import { lstatSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../input/input-error.js';
import { packageText } from '../../input/package.js';
import { printable } from '../../text/wording.js';
import { checkDestination, writeFiles } from '../../report/write-files.js';
import { addExample } from '../flags.js';

export function define(command: Command): void {
  command.description('write a commented starter model').argument('[file]', 'where to write it', 'model.yaml');
  addExample(command, 'shop.yaml');
  command.action(async (file: string) => {
    checkDestination(dirname(file), [], []);
    if (lstatSync(file, { throwIfNoEntry: false })) {
      throw new InputError('already exists, and is left as it is. Name another file, as in backorder init shop.yaml.', {
        file,
      });
    }
    if (!/\.ya?ml$/i.test(file)) throw new InputError('a starter model is YAML, so end its name with .yaml.', { file });
    await writeFiles(dirname(file), [{ name: basename(file), pieces: [packageText('models/starter.yaml')] }], {
      inputs: [],
    });
    process.stdout.write(`Wrote ${printable(file)}. Edit it, then try: backorder compare ${printable(file)}\n`);
  });
}
