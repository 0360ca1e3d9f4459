import type { ManifestFormat } from './format.js';
import { composerJson } from './formats/composer-json.js';
import { packageJson } from './formats/package-json.js';
import { packageYaml, packageYml } from './formats/package-yml.js';
import { pkgfile } from './formats/pkgfile.js';

/** Of several manifests the first here wins. `package.json` is last, as it is often only tooling. */
export const formats: readonly ManifestFormat[] = [
  packageYml,
  packageYaml,
  pkgfile,
  composerJson,
  packageJson,
];

export function formatOf(fileName: string): ManifestFormat | undefined {
  const name = fileName.toLowerCase();
  return formats.find(({ file }) =>
    file.startsWith('*')
      ? name.endsWith(file.slice(1)) && !name.startsWith('.')
      : name === file.toLowerCase(),
  );
}
