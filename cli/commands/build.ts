import type { Command } from 'commander';
import { count } from '../../registry/text.js';
import { interruptSignal } from '../interrupt.js';
import { dataOption } from '../options.js';
import { print, report } from '../terminal.js';

const REPORT_EVERY = 1000;

export function addBuild(program: Command): void {
  program
    .command('build')
    .description('render the catalogue from the data folder, offline')
    .addOption(dataOption())
    .option('--out <dir>', 'where to write the site', '_site')
    .option('--url <url>', "the site's public URL (default: url in registry.yml)")
    .action(async (options: { data: string; out: string; url?: string }) => {
      const { buildSite } = await import('../../site/index.js');
      const { packages, pages, warnings } = await buildSite({
        ...options,
        signal: interruptSignal(),
        onProgress({ done, total }) {
          if (done % REPORT_EVERY === 0) report(`Rendered ${done} of ${total} packages`);
        },
      });
      warnings.forEach(report);
      print(`Built ${count(pages, 'page')} for ${count(packages, 'package')} in ${options.out}`);
    });
}
