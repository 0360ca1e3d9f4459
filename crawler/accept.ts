import { readConfig } from '../registry/config.js';
import { dataPaths } from '../registry/data-folder.js';
import { updateDataFolder } from '../registry/data-update.js';
import { TagshelfError } from '../registry/errors.js';
import { markAccepted } from './mark-accepted.js';

/**
 * Lets the next crawl take the moved tags or replaced repositories that `specs` name, each as
 * `NAME` or `NAME@VERSION`. Gives a line for each thing that it accepted.
 */
export function accept(options: { data: string; specs: string[] }): Promise<string[]> {
  return updateDataFolder(options.data, async (data) => {
    let index = data.previous;
    if (!index) {
      throw new TagshelfError(
        `there is no ${dataPaths(options.data).index}. Crawl first, or name the folder with --data.`,
      );
    }
    const config = await readConfig(options.data);
    const accepted: string[] = [];
    for (const spec of options.specs) {
      const marked = markAccepted(index, spec, config);
      index = marked.index;
      accepted.push(...marked.accepted);
    }
    await data.commit(index);
    return accepted;
  });
}
