// Runs the examples of the README and of docs/. How to write one is in docs/code.md.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadModel } from '../src/index.js';
import { MAIN, ROOT, scratch } from './support/command.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const squeezed = (text) => text.replace(/\s+/g, ' ').trim();

/** A user's folder, with the package installed and its models to hand. */
function workplace() {
  const cwd = scratch();
  cpSync(join(ROOT, 'models'), join(cwd, 'models'), { recursive: true });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/backorder-sim'), 'junction');
  return cwd;
}

function runSession(session, cwd) {
  for (const step of session.split(/^\$ /m).slice(1)) {
    const [command, ...shown] = step.split('\n');
    const line = command.replaceAll('npx backorder', `"${process.execPath}" "${MAIN}"`);
    const { status, stdout } = spawnSync('sh', ['-c', `exec 2>&1; ${line}`], { cwd, encoding: 'utf8' });
    expect(status, `${command}\n${stdout}`).toBe(command.endsWith('# exits 2') ? 2 : 0);
    let rest = squeezed(stdout);
    for (const wanted of shown.map(squeezed).filter((text) => text !== '' && text !== '…')) {
      expect(rest, command).toContain(wanted);
      rest = rest.slice(rest.indexOf(wanted) + wanted.length);
    }
  }
}

describe.each(PAGES)('%s', (page) => {
  const text = readFileSync(join(ROOT, page), 'utf8');
  const blocks = [...text.matchAll(/^```(console|js|yaml)\n([^]*?)^```/gm)];

  test.runIf(blocks.length > 0 && process.platform !== 'win32')('its examples do what it shows', async () => {
    const cwd = workplace();
    for (const [, language, code] of blocks) {
      // A block whose first line is a comment with a file's name is that file.
      const file = join(
        cwd,
        /^(?:#|\/\/) ([\w-]+\.(?:yaml|mjs))\n/.exec(code)?.[1] ?? `example.${language === 'js' ? 'mjs' : language}`,
      );
      if (language === 'console') runSession(code, cwd);
      else writeFileSync(file, code);
      if (language === 'js')
        expect(spawnSync(process.execPath, [file], { cwd, encoding: 'utf8' })).toMatchObject({ status: 0 });
      if (language === 'yaml' && /^servers:/m.test(code))
        expect((await loadModel(file)).buffers.size).toBeGreaterThan(0);
    }
  });

  test('its links lead somewhere', () => {
    const anchorsOf = (path) =>
      [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\p{L}\d -]/gu, '')
          .replaceAll(' ', '-'),
      );
    const broken = [...text.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, target, anchor]) => {
      const path = target ? join(ROOT, dirname(page), target) : join(ROOT, page);
      return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
