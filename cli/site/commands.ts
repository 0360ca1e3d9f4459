import type { Command } from 'commander';

export const siteCommands: ((program: Command) => void)[] = [];
