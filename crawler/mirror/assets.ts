// Files attached to a tag's GitHub release. They often come after the tag, and cost no git fetch.
import { Readable } from 'node:stream';
import { servingEcosystem, type AssetRules } from '../../ecosystems/index.js';
import { invalid, Unavailable } from '../../registry/outcome.js';
import type { Fault } from '../../registry/schema.js';
import {
  readArchive,
  treeSnapshot,
  type HostedReleases,
  type ReleaseAsset,
} from '../../transport/index.js';
import type { MirrorItem, MirrorLedger } from './ledger.js';
import { orFault, writeArchives } from './pack-release.js';

/** GitHub does not promise that an upload moves a release's `updatedAt`, so a young one is watched. */
const YOUNG_MS = 3 * 86_400_000;

const rulesOf = ({ release }: MirrorItem) => servingEcosystem(release)?.archive?.assets;

/** Whether the release's assets may hold something that the mirror lacks. */
export function needsAssets(item: MirrorItem, hosted: HostedReleases, ledger: MirrorLedger) {
  const { tag, mirror, unmirrored, version } = item.release;
  const use = rulesOf(item)?.use;
  const updatedAt = use && tag !== null ? hosted.updatedAt(tag) : null;
  if (updatedAt === null || !(mirror?.native ?? mirror?.fault)) return false;
  if (ledger.findLost(item).native) return true;
  const isWaiting = !mirror.native;
  // After a moved tag, what is attached may be built from other files than those that are served.
  const isSettled = !isWaiting && (use === 'instead' || mirror.former !== undefined);
  if (isSettled || item.release.movedTo) return false;
  if (ledger.isClosedTo(item)) return false;
  if (unmirrored?.assets !== undefined && ledger.isWorthTrying(item, 'assets')) return true;
  if (ledger.retries || mirror.assetsAt === undefined) return true;
  if (isWaiting && version === item.pkg.latest) return true;
  if (updatedAt === undefined) return false;
  return updatedAt > (mirror.assetsAt ?? '') || Date.now() - Date.parse(updatedAt) < YOUNG_MS;
}

async function packAsset(
  { pkg, release }: MirrorItem,
  rules: AssetRules,
  asset: { fileName: string; bytes: Buffer },
  scratch: string,
) {
  const isTar = /\.(tgz|tar\.gz)$/i.test(asset.fileName);
  const archive = isTar ? await readArchive(Readable.from([asset.bytes]), scratch) : null;
  if (archive?.kind === 'invalid') {
    const message = `${asset.fileName}: ${archive.fault.message}`;
    return invalid({ code: 'not-mirrored', message, fix: 'Attach a sound one in its place.' });
  }
  const snapshot = archive && treeSnapshot(archive.value.objects, archive.value.tree);
  return orFault(() => rules.pack({ pkg, release, ...asset, snapshot })).finally(() =>
    archive?.value.discard(),
  );
}

/** Takes the assets that are new. The first bytes under a name are kept, whatever replaces them. */
export async function takeAssets(
  item: MirrorItem,
  { assets, updatedAt }: { assets: ReleaseAsset[]; updatedAt: string | null | undefined },
  ledger: MirrorLedger,
  scratch: string,
): Promise<void> {
  const { release } = item;
  const rules = rulesOf(item);
  if (!rules) return;
  const isLost = ledger.findLost(item).native;
  const matching = assets.filter(({ name }) => rules.matches(name, release));
  const isPinned = ({ name }: ReleaseAsset) =>
    release.mirror?.native?.archives.some(({ path }) => path?.endsWith(`/${name}`));
  const takesAll = ledger.retries || isLost || release.unmirrored?.assets !== undefined;
  const seenAt = (!takesAll && release.mirror?.assetsAt) || '';
  const fresh = matching.filter((one) => one.updatedAt > seenAt && (isLost || !isPinned(one)));

  // An asset's fault goes with the asset. A release that is then not served is packed again.
  const faulty = release.mirror?.fault?.file;
  const isStanding = matching.some((one) => one.name === faulty && !fresh.includes(one));
  if (faulty && rules.matches(faulty, release) && !isStanding)
    ledger.update(item, { fault: undefined });

  let smallestLeftOut: number | undefined;
  for (const asset of fresh) {
    const isServed = rules.use === 'instead' && !!release.mirror?.native;
    if (isServed && !isLost) break;
    if (!isServed && !isPinned(asset) && !ledger.fits(item, asset.size)) {
      smallestLeftOut = Math.min(smallestLeftOut ?? Infinity, asset.size);
      continue;
    }
    const bytes = await asset.download();
    if (!bytes) continue;
    // It was replaced meanwhile, or a proxy answered. Neither is the author's fault, nor worth a pin.
    if (bytes.length !== asset.size)
      throw new Unavailable(`${asset.name} did not have the size that GitHub lists`);
    const packed = await packAsset(item, rules, { fileName: asset.name, bytes }, scratch);
    let refusal: Fault | null = packed.kind === 'invalid' ? packed.fault : null;
    if (packed.kind === 'found') {
      const made = await writeArchives(packed.value, () => Promise.resolve(bytes));
      if (isServed || isPinned(asset)) await ledger.restore(item, made, packed.value.metadata);
      else refusal = await ledger.addNative(item, 'assets', packed.value, made);
    }
    if (refusal && !isServed) {
      const { code, message, fix } = refusal;
      ledger.update(item, { fault: { code, message, fix, file: asset.name } });
    }
  }
  ledger.recordGap(item, 'assets', smallestLeftOut);
  const times = [release.mirror?.assetsAt, updatedAt, ...matching.map((one) => one.updatedAt)];
  ledger.update(item, { assetsAt: times.filter(Boolean).sort().at(-1) ?? null });
}
