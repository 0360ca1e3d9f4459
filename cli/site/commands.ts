import type { Command } from 'commander';
import { addBuild } from './build.js';
import { addServe } from './serve.js';

export const siteCommands: ((program: Command) => void)[] = [addBuild, addServe];
