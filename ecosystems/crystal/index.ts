import type { Ecosystem } from '../contract.js';
import { spellStage } from '../shared/stages.js';
import { shardYml } from './shard-yml.js';

export const crystal: Ecosystem = {
  id: 'crystal',
  title: 'Crystal',
  readerVersion: 2,
  manifests: [shardYml],
  versions: { spell: spellStage },
};
