// A rebuild leaves a package's files where they are if nothing that they show has changed. Only
// the footer differs then, which gives the time of the last check, and that is written in place.
import * as fs from 'node:fs';
import { resolve } from 'node:path';
import { fileOf } from './catalogue/site-paths.js';
import type { Layout } from './pages/layout.js';
import type { PageLocation } from './pages/page.js';
import type { BuildCache } from './output/cache.js';
import type { SiteDraft } from './output/site-folder.js';

export interface PackageOutput {
  pages: PageLocation[];
  /** The paths of its other files. */
  files: string[];
}

/** `bodySize` is a page's size without its ending. */
type FileState = [size: number, mtimeMs: number, bodySize: number];

interface RecordedOutput extends PackageOutput {
  /** Of the pages, then of the files. */
  states: FileState[];
}

interface BuildRecord {
  /** How the home page ended, which tells whether any page's ending has changed. */
  ending: string;
  outputs: [key: string, RecordedOutput][];
}

const pathsOf = ({ pages, files }: PackageOutput) => [
  ...pages.map(({ path }) => fileOf(path)),
  ...files,
];

/** A file with a second name, as in a copy made with `cp -l`, must not be written in place. */
const isUntouched = (stats: fs.Stats | undefined, [size, mtimeMs]: FileState) =>
  stats?.size === size && stats.mtimeMs === mtimeMs && stats.nlink === 1;

function replaceEnding(file: string, state: FileState, ending: string): FileState {
  const descriptor = fs.openSync(file, 'r+');
  try {
    // Another build may have replaced the file since it was looked at.
    if (!isUntouched(fs.fstatSync(descriptor), state)) return state;
    const [oldSize, , bodySize] = state;
    const size = bodySize + fs.writeSync(descriptor, ending, bodySize);
    if (size < oldSize) fs.ftruncateSync(descriptor, size);
    return [size, fs.fstatSync(descriptor).mtimeMs, bodySize];
  } finally {
    fs.closeSync(descriptor);
  }
}

/** A `key` stands for all that a package's files show, the layout aside. */
export function openPreviousBuild(draft: SiteDraft, cache: BuildCache, layout: Layout) {
  const name = ['build', resolve(draft.out), layout.id];
  const record = cache.read(name) as BuildRecord | undefined;
  const previous = new Map(record?.outputs);
  const next = new Map<string, RecordedOutput | PackageOutput>();
  const endingSize = (page?: PageLocation) =>
    page ? Buffer.byteLength(layout.ending(page.path)) : 0;

  function statesOf(output: RecordedOutput | PackageOutput): FileState[] {
    const isCurrent = record?.ending === layout.ending('');
    return pathsOf(output).map((path, at) => {
      const [file, page] = [`${draft.out}/${path}`, output.pages[at]];
      const state = 'states' in output ? output.states[at] : undefined;
      if (state)
        return page && !isCurrent ? replaceEnding(file, state, layout.ending(page.path)) : state;
      const { size, mtimeMs } = fs.statSync(file);
      return [size, mtimeMs, size - endingSize(page)];
    });
  }

  return {
    /** Keeps the files that were made for this key, if all are as they were left. */
    keep(key: string): PackageOutput | undefined {
      const output = previous.get(key);
      if (!output) return undefined;
      const paths = pathsOf(output);
      if (!output.states.every((state, at) => isUntouched(draft.previous(paths[at] ?? ''), state)))
        return undefined;
      output.states.forEach(([, , bodySize], at) =>
        draft.retain(paths[at] ?? '', bodySize + endingSize(output.pages[at])),
      );
      next.set(key, output);
      return output;
    },
    add(key: string, { pages, files }: PackageOutput): void {
      next.set(key, { pages: pages.map(({ path, unlisted }) => ({ path, unlisted })), files });
    },
    /** Call it once the draft is published. If it is cut short, the next build completes it. */
    finish(): void {
      const outputs = Array.from(next, ([key, output]): BuildRecord['outputs'][number] => [
        key,
        { ...output, states: statesOf(output) },
      ]);
      cache.write(name, { ending: layout.ending(''), outputs } satisfies BuildRecord);
    },
  };
}

export type PreviousBuild = ReturnType<typeof openPreviousBuild>;
