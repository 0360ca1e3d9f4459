import { append } from '../../registry/maps.js';
import type { Ecosystem, ManifestFormat } from '../contract.js';
import { eitherLicense, NOT_READ } from '../shared/manifest.js';
import { spellMavenVersion } from '../shared/maven-versions.js';

const MARKUP =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[([^]*?)(?:\]\]>|$)|<(\/?)([\w.:-]*)([^<>]*)>|([^<]+)/g;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const DEEPEST_READ = 4;

/** The texts of the outer elements, by paths such as `project/licenses/license/name`. */
function elementsOf(xml: string): Map<string, string[]> {
  const elements = new Map<string, string[]>();
  const path: string[] = [];
  let text = '';
  for (const [, data, isEnd, name, rest, plain = ''] of xml.matchAll(MARKUP)) {
    text +=
      data ?? plain.replace(/&(amp|lt|gt|quot|apos);/g, (_, key: string) => ENTITIES[key] ?? '');
    if (!name || rest?.endsWith('/')) continue;
    if (isEnd && path.length <= DEEPEST_READ) append(elements, path.join('/'), text.trim());
    if (isEnd) path.pop();
    else path.push(name);
    text = '';
  }
  return elements;
}

const pomXml: ManifestFormat = {
  file: 'pom.xml',
  declaresName: true,
  read(text) {
    if (!text.includes('<project')) return null;
    const elements = elementsOf(text);
    const all = (path: string) =>
      (elements.get(`project/${path}`) ?? []).filter((value) => !value.includes('${'));
    const written = all(elements.has('project/version') ? 'version' : 'parent/version')[0];
    // The release's own version is often set only while it is built.
    const version = written?.endsWith('-SNAPSHOT') ? undefined : written;
    const hasMembers = all('modules/module').length > 0;
    const line = () => text.slice(0, text.indexOf(`${version ?? ''}</version>`)).split('\n').length;
    return {
      ...NOT_READ,
      name: all('artifactId')[0],
      version,
      versionLine: line,
      description: all('description')[0],
      license: eitherLicense(all('licenses/license/name')),
      authors: all('developers/developer/name'),
      homepage: all('url')[0],
      hasMembers,
      // Without a version, no tag could be matched to its modules.
      isWorkspaceOnly: hasMembers && version !== undefined,
    };
  },
};

export const maven: Ecosystem = {
  id: 'maven',
  title: 'Maven',
  readerVersion: 2,
  manifests: [pomXml],
  versions: { spell: spellMavenVersion },
};
