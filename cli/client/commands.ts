import type { Command } from 'commander';
import { addInfo } from './info.js';
import { addInstall } from './install.js';
import { addList } from './list.js';
import { addPath } from './path.js';
import { addSearch } from './search.js';
import { addSource } from './source.js';
import { addUninstall } from './uninstall.js';
import { addUpdate } from './update.js';

export const clientCommands: ((program: Command) => void)[] = [
  addSearch,
  addInfo,
  addInstall,
  addUpdate,
  addUninstall,
  addList,
  addPath,
  addSource,
];
