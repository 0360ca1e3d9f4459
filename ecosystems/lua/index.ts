import type { Ecosystem } from '../contract.js';
import { rockspec, ROCKSPEC_FOLDER } from './rockspec.js';
import { spell } from './versions.js';

export const lua: Ecosystem = {
  id: 'lua',
  title: 'Lua',
  readerVersion: 2,
  manifests: [rockspec],
  versions: { spell },
  workspaces: { isMember: (directory) => !ROCKSPEC_FOLDER.test(directory) },
};
