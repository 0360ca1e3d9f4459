import {
  findStrayManifest,
  firstSentence,
  packageReader,
  type PackageIdentity,
  type WorkspaceReader,
} from '../../ecosystems/index.js';
import type { About, Contents, Described, Fault } from '../../registry/schema.js';
import type { Snapshot } from '../../registry/snapshot.js';
import type { Checkout, Prepared, Wanted } from '../discover/source.js';
import { findInstallFaultInCrawl } from './install-fault.js';
import { readLicense } from './license-file.js';
import type { PackageDescription } from './read-result.js';
import { readReadme } from './readme.js';
import type { RepositoryFiles } from './repository-files.js';

/** The data folder's content files. */
export interface ContentFiles {
  read(id: string): Promise<string | null>;
  /** Gives the text's content id. */
  keep(text: string): string;
}

interface Read {
  contents: Contents;
  about: Partial<About>;
  deprecated?: string;
  apiText?: string;
}

interface FoundReadme {
  readme: { path: string | null; text: string } | null;
  faults: Fault[];
}

/** Our own copy comes first, so that it outlives the other index's. */
async function textOf(id: string, prepared: Prepared, content: ContentFiles) {
  return (await content.read(id)) ?? prepared.content(id);
}

async function fromAnotherIndex(
  prepared: Prepared,
  content: ContentFiles,
  withApi: boolean,
): Promise<Read> {
  const { interface: id, ...contents } = prepared.contents;
  const text = id === undefined ? null : await textOf(id, prepared, content);
  const apiText = withApi && prepared.api ? await textOf(prepared.api, prepared, content) : null;
  return {
    contents: text === null ? contents : { ...contents, interface: content.keep(text) },
    about: prepared.about,
    apiText: apiText ?? undefined,
  };
}

async function readmeFromAnotherIndex(
  prepared: Prepared,
  content: ContentFiles,
): Promise<FoundReadme> {
  const text = prepared.readme && (await textOf(prepared.readme.id, prepared, content));
  return {
    readme: text === null ? null : { path: prepared.readme?.readmePath ?? null, text },
    faults: [],
  };
}

export interface PackageContext {
  identity: Omit<PackageIdentity, 'version' | 'directory'>;
  isMember: boolean;
  /** Its host names a licence, so its licence file is not worth a request. */
  hasLicense: boolean;
  /** Under `tags: auto` a manifest in a subfolder is a member, and no mistake. */
  findsMembers: boolean;
  files: RepositoryFiles;
  workspace: WorkspaceReader | undefined;
  content: ContentFiles;
}

/** Reads the checkouts of one package. */
export function checkoutReader(context: PackageContext, earlierInterfaces: string[]) {
  const { files, content } = context;
  const readContents = packageReader(earlierInterfaces, context.workspace);
  const identityAt = ({ version, directory }: Wanted) => ({
    ...context.identity,
    version,
    directory,
  });

  async function read(checkout: Checkout, wanted: Wanted, withApi = false): Promise<Read> {
    if ('prepared' in checkout) return fromAnotherIndex(checkout.prepared, content, withApi);
    const reading = await readContents(files.snapshotOf(checkout), identityAt(wanted), { withApi });
    if (reading.interfaceText !== null) content.keep(reading.interfaceText);
    return reading;
  }

  async function inspect(
    snapshot: Snapshot,
    wanted: Wanted,
    reading: Promise<Read>,
  ): Promise<FoundReadme> {
    const findStray = async () => {
      const { manifest, faults = [] } = (await reading).contents;
      const hasNone = manifest === null && !faults.some(({ code }) => code === 'bad-manifest');
      return hasNone && !context.findsMembers
        ? findStrayManifest(snapshot, identityAt(wanted))
        : null;
    };
    const [readme, stray, refusal] = await Promise.all([
      readReadme(snapshot, wanted.directory, !context.isMember),
      findStray(),
      findInstallFaultInCrawl(snapshot, wanted.directory),
    ]);
    const faults = [readme.kind === 'invalid' ? readme.fault : null, stray, refusal].filter(
      (one) => one !== null,
    );
    return { readme: readme.kind === 'found' ? readme.value : null, faults };
  }

  /** The README is asked for beside the manifest, not after it, so that they share a request. */
  async function describe(checkout: Checkout, wanted: Wanted): Promise<PackageDescription> {
    const reading = read(checkout, wanted, true);
    const [{ contents, about, deprecated, apiText }, { readme, faults }, license] =
      await Promise.all([
        reading,
        'prepared' in checkout
          ? readmeFromAnotherIndex(checkout.prepared, content)
          : inspect(files.snapshotOf(checkout), wanted, reading),
        'prepared' in checkout || context.hasLicense
          ? undefined
          : readLicense(files.snapshotOf(checkout), wanted.directory),
      ]);
    const given = Object.entries<string | string[] | null | undefined>(about).filter(
      ([, value]) => value?.length,
    );
    const sentence = readme && !about.description ? firstSentence(readme.text) : undefined;
    const described: Described = {
      commit: checkout.commit,
      tree: checkout.tree,
      readmePath: readme?.path ?? null,
      declared: given.map(([field]) => field as keyof About).sort(),
      ...(deprecated && { deprecated }),
      ...(sentence && { firstSentence: sentence }),
      ...(license && !about.license && { license }),
      ...(faults.length > 0 && { faults }),
    };
    return {
      described,
      about: Object.fromEntries(given),
      readme: readme && content.keep(readme.text),
      api: apiText && content.keep(apiText),
      contents,
    };
  }

  return { read, describe };
}
