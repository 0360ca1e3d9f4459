import { hasOutdatedReading } from '../../ecosystems/index.js';
import { pinOf } from '../../registry/lookup.js';
import { Unavailable } from '../../registry/outcome.js';
import type { Wanted } from '../discover/source.js';
import type { Claim } from '../packages/claims.js';
import { planPackage, wantedOf, type OperatorSettings } from '../packages/plan.js';
import { checkoutReader, type ContentFiles, type PackageContext } from './checkout-reader.js';
import type { ReadResult } from './read-result.js';

/** How many earlier releases lend their modules, which then need no fetching unless they changed. */
const REMEMBERED_RELEASES = 2;

export interface PendingReads {
  /** The releases to add or reread. */
  releases: Wanted[];
  /** Those of them that are new, and so must be there. */
  fresh: Set<Wanted>;
  /** Set if the package is to be described anew. */
  described: Wanted | null;
  reread: boolean;
}

export const allWanted = ({ releases, described }: PendingReads) =>
  described && !releases.includes(described) ? [...releases, described] : releases;

function isDescribedAt({ previous, takeover }: Claim, wanted: Wanted): boolean {
  if (!previous?.described || takeover || previous.status === 'missing') return false;
  if (pinOf(previous.described) !== wanted.target) return false;
  const { unreleased } = previous;
  return (
    wanted.version !== null ||
    (!!unreleased && (unreleased.directory ?? '') === (wanted.directory ?? ''))
  );
}

/** What is still to be read. With `reread`, also what the index has, at its pinned commits. */
export function pendingReads(
  claim: Claim,
  result: ReadResult,
  settings: OperatorSettings,
  reread: boolean,
): PendingReads {
  const plan = planPackage(claim, result.offers, settings);
  const releases = [...plan.fresh, ...(reread ? plan.kept.map(wantedOf) : [])].filter(
    ({ version, target }) => {
      const read = result.read.get(version ?? '');
      return !read || pinOf(read) !== target;
    },
  );
  const latest = plan.describedRelease;
  const isDone =
    !latest ||
    (result.description
      ? pinOf(result.description.described) === latest.target
      : !reread && isDescribedAt(claim, latest));
  const described = isDone
    ? null
    : (releases.find(({ version }) => version === latest.version) ?? latest);
  return { releases, fresh: new Set(plan.fresh), described, reread };
}

async function earlierInterfaces({ previous }: Claim, content: ContentFiles, reread: boolean) {
  // What older readers made of a file must not stand in for reading it again.
  if (reread || !previous || hasOutdatedReading(previous)) return [];
  const ids = [previous.unreleased, ...previous.versions].flatMap(
    (contents) => contents?.interface ?? [],
  );
  const texts = await Promise.all(ids.slice(0, REMEMBERED_RELEASES).map((id) => content.read(id)));
  return texts.filter((text) => text !== null);
}

/** Reads all that a package needs, or throws `Unavailable`: nothing half-read is ever returned. */
export async function readPackage(
  claim: Claim,
  result: ReadResult,
  pending: PendingReads,
  context: PackageContext,
): Promise<ReadResult> {
  const wanted = allWanted(pending);
  if (wanted.length === 0) return result;
  const reader = checkoutReader(
    context,
    await earlierInterfaces(claim, context.content, pending.reread),
  );
  const opened = await context.files.open(wanted);
  const lost = wanted.find(
    (one, at) => (pending.fresh.has(one) || one.version === null) && opened[at]?.kind !== 'found',
  );
  if (lost) {
    throw new Unavailable(
      `${lost.tag ?? lost.version ?? 'its default branch'} changed while it was being read`,
    );
  }

  const read = new Map(result.read);
  let { description } = result;
  await Promise.all(
    wanted.map(async (one, at) => {
      const outcome = opened[at];
      // A pinned commit that has gone leaves what the index knows of it as it is.
      if (outcome?.kind !== 'found') return;
      const { commit, tree, date, archive } = outcome.value;
      const { contents } =
        one === pending.described
          ? (description = await reader.describe(outcome.value, one))
          : await reader.read(outcome.value, one);
      // Describing a package anew does not change a release that is in the index.
      if (one.version !== null && at < pending.releases.length) {
        read.set(one.version, { commit, tree, date, archive, ...contents });
      }
    }),
  );
  return { ...result, read, description };
}
