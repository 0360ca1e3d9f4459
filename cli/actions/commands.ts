import type { Command } from 'commander';
import { addInit } from './init.js';

export const actionsCommands: ((program: Command) => void)[] = [addInit];
