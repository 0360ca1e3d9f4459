// https://packaging.python.org/en/latest/specifications/simple-repository-api/
import { posix } from 'node:path';
import type { NativeRegistry, ServedRelease, ToolCommands } from '../native-registry.js';
import { shellWord } from '../shared/registries/served.js';

export interface PythonMetadata {
  requiresPython?: string;
}

const attributes = (values: Record<string, string | undefined>) =>
  Object.entries(values)
    .map(([key, value]) =>
      value ? ` ${key}="${value.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`)}"` : '',
    )
    .join('');

function page(title: string, links: string[], meta: Record<string, string> = {}): string {
  const head = Object.entries({ 'repository-version': '1.4', ...meta }).map(
    ([key, content]) => `<meta${attributes({ name: `pypi:${key}`, content })}>`,
  );
  return `<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">${head.join('')}<title>${title}</title></head><body>\n${links.join('<br>\n')}\n</body></html>\n`;
}

function fileLinks({ archives, metadata, release }: ServedRelease): string[] {
  return archives.map(({ path, sha256 }) => {
    const values = {
      href: `${encodeURIComponent(posix.basename(path))}#sha256=${sha256}`,
      'data-requires-python': (metadata as PythonMetadata).requiresPython,
      'data-yanked': release.withdrawn ? 'This release is withdrawn.' : undefined,
    };
    return `<a${attributes(values)}>${posix.basename(path)}</a>`;
  });
}

export function pythonRepository({ packages }: NativeRegistry): [string, string][] {
  const names = [...packages.keys()].sort();
  return [
    [
      'simple/index.html',
      page(
        'Python packages',
        names.map((name) => `<a href="${name}/">${name}</a>`),
      ),
    ],
    ...[...packages].map(([name, releases]): [string, string] => {
      const reason = releases[0]?.pkg.deprecated;
      const status = { 'project-status': 'deprecated', 'project-status-reason': reason ?? '' };
      const links = releases.toReversed().flatMap(fileLinks);
      return [`simple/${name}/index.html`, page(name, links, reason === undefined ? {} : status)];
    }),
  ];
}

/** `--site` is the virtual environment, so that the user's own extra index stays set elsewhere. */
export function pythonCommands(served: ServedRelease, { url }: NativeRegistry): ToolCommands {
  const pinned = served.release.prerelease ? `==${served.version}` : '';
  return {
    tool: 'pip',
    setUp: `pip config --site set global.extra-index-url ${shellWord(`${url}simple/`)}`,
    install: `pip install ${shellWord(served.name + pinned)}`,
  };
}
