import { InvalidArgumentError, type Command } from 'commander';
import { count } from '../../registry/text.js';
import { explainFailure } from '../failure.js';
import { interruptSignal } from '../interrupt.js';
import { dataOption } from '../options.js';
import { print, report } from '../terminal.js';

function portNumber(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) {
    throw new InvalidArgumentError('Give a number from 0 to 65535.');
  }
  return Number(text);
}

interface ServeFlags {
  out: string;
  port: number;
  watch?: boolean;
  data: string;
  url?: string;
}

const announce = (out: string, url: string) => print(`Serving ${out} at ${url} (Ctrl-C stops it)`);

/** Only the first build must succeed. After a later failure, the last good site stays up. */
async function watch(flags: ServeFlags): Promise<void> {
  const { buildSite, serveWithReload, watchData } = await import('../../site/index.js');
  const signal = interruptSignal();
  const warned = new Set<string>();
  let server: Awaited<ReturnType<typeof serveWithReload>> | undefined;
  try {
    await watchData(flags.data, signal, async () => {
      try {
        const { pages, warnings } = await buildSite({ ...flags, signal });
        warnings.filter((warning) => !warned.has(warning)).forEach(report);
        for (const warning of warnings) warned.add(warning);
        if (server) print(`Rebuilt ${count(pages, 'page')}`);
      } catch (error) {
        if (!server) throw error;
        if (!signal.aborted) explainFailure(error);
        return;
      }
      if (server) server.reload();
      else {
        server = await serveWithReload(flags);
        announce(flags.out, server.url);
      }
    });
  } finally {
    await server?.close();
  }
}

export function addServe(program: Command): void {
  program
    .command('serve')
    .description('serve the built catalogue on this machine')
    .option('--out <dir>', 'the folder that build wrote', '_site')
    .option('--port <n>', 'the port; 0 takes any free one', portNumber, 8080)
    .option('--watch', 'build first, then rebuild and reload whenever the data folder changes')
    .addOption(dataOption())
    .option('--url <url>', "with --watch: the site's public URL (default: url in registry.yml)")
    .action(async (flags: ServeFlags) => {
      if (flags.watch) return watch(flags);
      const { serveSite } = await import('../../site/index.js');
      const server = await serveSite(flags);
      interruptSignal().addEventListener('abort', () => void server.close());
      announce(flags.out, server.url);
    });
}
