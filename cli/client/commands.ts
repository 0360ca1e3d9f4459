import type { Command } from 'commander';

export const clientCommands: ((program: Command) => void)[] = [];
