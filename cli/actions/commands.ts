import type { Command } from 'commander';

export const actionsCommands: ((program: Command) => void)[] = [];
