import type { Command } from 'commander';
import { addCheck } from './check.js';
import { addInit } from './init.js';

export const actionsCommands: ((program: Command) => void)[] = [addInit, addCheck];
