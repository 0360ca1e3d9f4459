import { getOrMake } from '../../../registry/maps.js';
import type { Release } from '../../../registry/schema.js';
import type { File } from '../../../registry/snapshot.js';
import { decodeText } from '../../../registry/text.js';
import type { Wanted } from '../../discover/source.js';
import type { RepositoryFiles } from '../repository-files.js';
import { changelogSections, findChangelog, versionKeyIn } from './changelog.js';
import { notesInTagMessage } from './tag-message.js';

/** For the changelogs of one package's earlier releases, which a long history would make costly. */
const MAX_EARLIER_BYTES = 4 * 2 ** 20;

export type Notes = NonNullable<Release['notes']>;
export type WantedRelease = Wanted & { version: string };

/** A tag with no label is the whole repository's, so the changelog at the root speaks of it too. */
function changelogFolders({ directory, tag, version }: WantedRelease): string[] {
  if (!directory) return [''];
  return tag?.replace(/^v\.?/i, '') === version ? [directory, ''] : [directory];
}

/** The notes that one package has in git: in its changelog, and in the messages of its tags. */
export class NotesInGit {
  readonly #sections = new Map<string, Promise<ReturnType<typeof changelogSections>>>();

  constructor(
    private readonly files: RepositoryFiles,
    private readonly keep: (text: string) => string,
    private readonly names: string[],
  ) {}

  /** Each commit's date, changelog and tag message. Undefined for one that has gone. With `head`, that commit's instead. */
  async open(wanted: WantedRelease[], head?: string) {
    const branch = head === undefined ? {} : { target: head, tag: null, version: null };
    const opened = await this.files.open(wanted.map((one) => ({ ...one, ...branch })));
    return Promise.all(
      wanted.map(async (one, at) => {
        const outcome = opened[at];
        if (outcome?.kind !== 'found' || !('objects' in outcome.value)) return undefined;
        const { date, tagMessage } = outcome.value;
        const changelog = await findChangelog(
          this.files.snapshotOf(outcome.value),
          changelogFolders(one),
        );
        return { date, tagMessage, changelog };
      }),
    );
  }

  async section(changelog: File | null | undefined, version: string): Promise<Notes | undefined> {
    if (!changelog) return undefined;
    const { id, path } = changelog;
    const parse = async () => changelogSections(decodeText(await changelog.bytes()), path);
    const sectionOf = await getOrMake(this.#sections, id, parse);
    const text = sectionOf(versionKeyIn(version.replace(/^\d+$/, '$&.0')) ?? '');
    return text ? { id: this.keep(text), from: 'changelog', path } : undefined;
  }

  /** From each release's own commit and tag. Changelogs are read in order, up to a limit. */
  async ofOwnCommits(wanted: WantedRelease[]): Promise<(Notes | undefined)[]> {
    const commits = await this.open(wanted);
    let room = MAX_EARLIER_BYTES;
    return Promise.all(
      wanted.map(async (release, at) => {
        const { changelog, tagMessage = '' } = commits[at] ?? {};
        const fits =
          changelog && (this.#sections.has(changelog.id) || (room -= changelog.size) >= 0);
        const section = await this.section(fits ? changelog : null, release.version);
        const text = notesInTagMessage(tagMessage, release, this.names);
        return section ?? (text === undefined ? undefined : { id: this.keep(text), from: 'tag' });
      }),
    );
  }
}
