import type { ManifestFormat } from './format.js';
import { akkuManifest } from './formats/akku-manifest.js';
import { asd } from './formats/asd.js';
import { cargoToml } from './formats/cargo-toml.js';
import { composerJson } from './formats/composer-json.js';
import { configScm } from './formats/config-scm.js';
import { egg, eggMeta } from './formats/egg.js';
import { gerbilPkg } from './formats/gerbil-pkg.js';
import { infoRkt } from './formats/info-rkt.js';
import { moduleL } from './formats/module-l.js';
import { packageJson } from './formats/package-json.js';
import { packageOftd } from './formats/package-oftd.js';
import { packageScm } from './formats/package-scm.js';
import { packageYaml, packageYml } from './formats/package-yml.js';
import { pkgfile } from './formats/pkgfile.js';
import { shardYml } from './formats/shard-yml.js';
import { snowRepo } from './formats/snow.js';

/** Of several manifests the first here wins. `package.json` is last: it is often only tooling. */
export const formats: readonly ManifestFormat[] = [
  packageYml,
  packageYaml,
  pkgfile,
  packageOftd,
  gerbilPkg,
  akkuManifest,
  packageScm,
  snowRepo,
  egg,
  eggMeta,
  infoRkt,
  asd,
  configScm,
  moduleL,
  cargoToml,
  shardYml,
  composerJson,
  packageJson,
];

const byFile: ReadonlyMap<string, ManifestFormat> = new Map(
  formats.map((format) => [format.file.toLowerCase(), format]),
);

export function formatOf(fileName: string): ManifestFormat | undefined {
  const name = fileName.toLowerCase();
  const dot = name.lastIndexOf('.');
  const hasEnding = dot > 0 && !name.startsWith('.');
  return byFile.get(name) ?? (hasEnding ? byFile.get(`*${name.slice(dot)}`) : undefined);
}
