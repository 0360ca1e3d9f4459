import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import pLimit from 'p-limit';
import * as z from 'zod';
import { packageReader, READER_VERSION } from '../../../ecosystems/index.js';
import { namedByUrl } from '../../../registry/archive-name.js';
import { found, invalid, type Found, type Invalid } from '../../../registry/outcome.js';
import { fault } from '../../../registry/problems.js';
import { objectId, type Package } from '../../../registry/schema.js';
import { withoutCredentials } from '../../../registry/urls.js';
import {
  MAX_TAR_BYTES,
  readArchive,
  savedDownload,
  treeSnapshot,
  type Archive,
  type Downloader,
  type Validators,
} from '../../../transport/index.js';
import type { SourceContext } from '../context.js';
import { describeUrl } from './bad-entry.js';

const summarySchema = z.object({
  tree: objectId,
  declaredName: z.string().optional(),
  declaredVersion: z.string().nullable(),
});

/** As much of an archive as it takes to offer it as a release. */
export type ArchiveSummary = z.infer<typeof summarySchema>;

type Fetched = Found<Archive> & { validators: Validators };

const MAX_CONCURRENT = 6;
const FIX = 'Put the archive back at that URL, or list its new one.';

/** The archives of one source. Every call may throw `Unavailable`. */
export class Archives {
  readonly #limit = pLimit(MAX_CONCURRENT);
  /** By tree: what was downloaded and is yet to be read. It goes with the scratch folder. */
  readonly #downloaded = new Map<string, Archive>();
  readonly #indexed: Set<string>;

  constructor(
    private readonly context: SourceContext,
    private readonly web: Downloader,
    known: Package[],
    private readonly listedBy?: string,
  ) {
    this.#indexed = new Set(known.flatMap((pkg) => pkg.versions.map(({ tree }) => tree)));
  }

  /** What is at a URL now. */
  summary(url: string): Promise<Found<ArchiveSummary> | Invalid> {
    return this.#limit(async () => {
      const folder = join(this.context.cache, 'archives', String(READER_VERSION));
      const cache = savedDownload(folder, url, summarySchema);
      const saved = await cache.read();
      const fetched = await this.#fetch(url, saved?.validators);
      if (!fetched) return saved ? found(saved.value) : unusable(url, 'gives nothing');
      if (fetched.kind === 'invalid') return fetched;
      const { value: archive, validators } = fetched;
      const value = await summarize(archive, namedByUrl(url).name);
      await cache.write({ validators, value });
      if (this.#indexed.has(archive.tree)) await archive.discard();
      else await this.#keep(archive);
      return found(value);
    });
  }

  /** The files of `tree`; null if the URL no longer gives them. */
  open(url: string, tree: string): Promise<Archive | null> {
    return this.#limit(async () => {
      const fetched = this.#downloaded.has(tree) ? null : await this.#fetch(url);
      if (fetched?.kind === 'found') await this.#keep(fetched.value);
      return this.#downloaded.get(tree) ?? null;
    });
  }

  async #keep(archive: Archive): Promise<void> {
    if (this.#downloaded.has(archive.tree)) await archive.discard();
    else this.#downloaded.set(archive.tree, archive);
  }

  /** Null if it is unchanged. */
  async #fetch(url: string, validators?: Validators): Promise<Fetched | Invalid | null> {
    const { listedBy } = this;
    const read = (body: AsyncIterable<Buffer>) =>
      readArchive(body, this.context.scratch, (tree) => this.#indexed.has(tree));
    if (listedBy === undefined && url.startsWith('file:')) {
      const path = fileURLToPath(url);
      const isFile = (await stat(path).catch(() => null))?.isFile();
      return isFile
        ? withUrlInFault(url, await read(createReadStream(path)), {})
        : invalid(fault('bad-archive', `There is no file ${path}.`, FIX));
    }
    const request = { maxBytes: MAX_TAR_BYTES, listedBy, validators };
    const download = await this.web.stream(url, request, read);
    if (download.kind === 'unchanged') return null;
    if (download.kind === 'absent') return unusable(url, 'was not found');
    if (download.kind === 'refused') return unusable(url, download.reason);
    return withUrlInFault(url, download.value, download.validators);
  }
}

function unusable(url: string, reason: string): Invalid {
  return invalid(fault('bad-archive', `${describeUrl(url)} ${reason}.`, FIX));
}

function withUrlInFault(url: string, read: Found<Archive> | Invalid, validators: Validators) {
  if (read.kind === 'found') return { ...read, validators };
  return invalid({ ...read.fault, message: `${withoutCredentials(url)}: ${read.fault.message}` });
}

async function summarize({ tree, objects }: Archive, name: string): Promise<ArchiveSummary> {
  const subject = { packageName: name, repositoryName: name, repositoryUrl: null, version: null };
  const { contents, declaredVersion } = await packageReader([])(
    treeSnapshot(objects, tree),
    subject,
  );
  return { tree, declaredName: contents.declaredName, declaredVersion };
}
