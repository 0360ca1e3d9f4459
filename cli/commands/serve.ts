import { InvalidArgumentError, type Command } from 'commander';
import { interruptSignal } from '../interrupt.js';
import { print } from '../terminal.js';

function portNumber(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) {
    throw new InvalidArgumentError('Give a number from 0 to 65535.');
  }
  return Number(text);
}

export function addServe(program: Command): void {
  program
    .command('serve')
    .description('serve the built catalogue on this machine')
    .option('--out <dir>', 'the folder that build wrote', '_site')
    .option('--port <n>', 'the port; 0 takes any free one', portNumber, 8080)
    .action(async (options: { out: string; port: number }) => {
      const { serveSite } = await import('../../site/index.js');
      const server = await serveSite(options);
      interruptSignal().addEventListener('abort', () => void server.close());
      print(`Serving ${options.out} at ${server.url} (Ctrl-C stops it)`);
    });
}
