import { basename } from 'node:path';
import type { Source } from '../experiment/source.js';
import { originOf } from '../model/origin.js';
import { printable } from '../text/wording.js';

/** A page is forwarded, so it names the files that were read without the folders of the user's machine. */
export function withoutFolders(text: string, { study, files = [] }: Source): string {
  return [...files, ...originOf(study.model).files].reduce(
    (shown, file) => shown.replaceAll(printable(file), () => printable(basename(file))),
    text,
  );
}
