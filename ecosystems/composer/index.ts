import type { Ecosystem } from '../contract.js';
import { packer } from '../shared/registries/packer.js';
import { spellStage } from '../shared/stages.js';
import { composerJson } from './composer-json.js';
import { composerCommands, composerRepository } from './repository.js';

export const composer: Ecosystem = {
  id: 'composer',
  title: 'Composer',
  readerVersion: 2,
  manifests: [composerJson],
  versions: { spell: spellStage },
  archive: { attributes: 'export-ignore', pack: packer('Composer', () => import('./archive.js')) },
  repository: (_, registry) => (registry ? composerRepository(registry) : []),
  commands: composerCommands,
};
