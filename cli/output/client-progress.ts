import { SingleBar } from 'cli-progress';
import type { ClientEvent } from '../../client/index.js';
import { count } from '../../registry/text.js';
import { report } from '../terminal.js';

/** A bar on a terminal, and plain lines in a log. */
export function progressDisplay() {
  let bar: SingleBar | undefined;
  const clear = () => {
    bar?.stop();
    bar = undefined;
  };

  function showDownload({ package: name, done, total }: ClientEvent & { kind: 'download' }) {
    if (!process.stderr.isTTY) {
      report(name ? `[${done}/${total}] ${name}` : `Fetching ${count(total, 'package')}`);
      return;
    }
    if (!bar) {
      const format = 'Fetching {bar} {value}/{total} {name}';
      bar = new SingleBar({ format, barsize: 24, clearOnComplete: true, linewrap: true });
      bar.start(total, done, { name: '' });
    }
    bar.update(done, { name: name ?? '' });
  }

  function show(event: ClientEvent): void {
    if (event.kind === 'download') return showDownload(event);
    clear();
    if (event.kind === 'crawling') report(`Reading ${event.source}`);
    else if (event.kind === 'waiting') report(`Waiting: ${event.reason}`);
    else report(`warning: ${event.message}`);
  }

  return { show, clear };
}
