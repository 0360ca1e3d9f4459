// Whether to build and deploy. Each site carries a record of what it was built from, so the live
// site itself says if the last deployment went through, whatever became of the cache.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { readConfig } from '../../../registry/config.js';
import { dataPaths } from '../../../registry/data-folder.js';
import { messageOf } from '../../../registry/errors.js';
import { writeAtomically } from '../../../registry/files.js';
import { formatTime } from '../../../registry/index-file.js';
import { statusSchema, type Status } from '../../../registry/status.js';
import { Downloader } from '../../../transport/index.js';
import { report } from '../../terminal.js';
import type { ActionInputs } from './inputs.js';

const RECORD_NAME = 'deployment.json';
const MAX_RECORD_BYTES = 16 * 2 ** 20;
const TIMEOUT_MS = 5000;
const DAY_MS = 86_400_000;

const recordSchema = z.object({
  fingerprint: z.string(),
  builtAt: z.string(),
  status: statusSchema,
});

export type DeploymentRecord = z.infer<typeof recordSchema>;

/** The live site's record; null if there is none or it cannot be read. */
export async function readDeployment(inputs: ActionInputs): Promise<DeploymentRecord | null> {
  try {
    const site = inputs.url || (await readConfig(inputs.data)).url;
    if (!site) throw new Error('set the input "url", or url in registry.yml');
    const url = site.replace(/\/*$/, `/${RECORD_NAME}`);
    const downloader = new Downloader({ timeoutMs: TIMEOUT_MS });
    const answer = await downloader.bytes(url, { maxBytes: MAX_RECORD_BYTES });
    if (answer.kind !== 'found') return null;
    return recordSchema.parse(JSON.parse(answer.value.toString()));
  } catch (error) {
    report(`Could not read the live site's ${RECORD_NAME}: ${messageOf(error)}`);
    return null;
  }
}

/** Without a cache, the live site still knows the stars and the last complete check. */
export async function restoreStatus(data: string, live: DeploymentRecord): Promise<void> {
  const path = dataPaths(data).status;
  if (!existsSync(path)) await writeAtomically(path, JSON.stringify(live.status));
}

/** A hash of all that a site is built from. Times and stars wait for the daily build. */
function fingerprintOf({ data, url }: ActionInputs, version: string, status: Status): string {
  const unread = status.unread.map(({ subject }) => subject);
  const hash = createHash('sha256').update(JSON.stringify([version, url, unread]));
  const { cache, content, mirror } = dataPaths(data);
  const add = (path: string, isNamedByHash: boolean) => {
    const file = join(data, path);
    const stats = statSync(file, { throwIfNoEntry: false });
    if (stats?.isFile()) hash.update(`\0${path}\0${stats.size}\0`);
    if (stats?.isFile() && !isNamedByHash) hash.update(readFileSync(file));
    if (!stats?.isDirectory() || file === cache || path === '.git') return;
    for (const name of readdirSync(file).sort())
      add(join(path, name), isNamedByHash || file === content || file === mirror);
  };
  add('', false);
  return hash.digest('hex');
}

function reasonToBuild(live: DeploymentRecord | null, fingerprint: string): string | null {
  if (!live) return 'because no deployed site was found';
  if (live.fingerprint !== fingerprint) return 'because the live site is out of date';
  return Date.now() - Date.parse(live.builtAt) < DAY_MS
    ? null
    : 'because the live site is a day old';
}

/** `record` is the path of a file to publish with the site, or empty. */
export async function planBuild(
  inputs: ActionInputs,
  { version, status, live }: { version: string; status: Status; live: DeploymentRecord | null },
): Promise<{ build: boolean; fingerprint: string; record: string; reason: string }> {
  const fingerprint = fingerprintOf(inputs, version, status);
  if (inputs.build === 'always')
    return { build: true, fingerprint, record: '', reason: 'on every run' };
  const reason = reasonToBuild(live, fingerprint);
  const record = join(dataPaths(inputs.data).cache, RECORD_NAME);
  const builtAt = formatTime(new Date());
  await writeAtomically(record, JSON.stringify({ fingerprint, builtAt, status }));
  return { build: reason !== null, fingerprint, record, reason: reason ?? '' };
}
