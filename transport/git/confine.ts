import { isIP } from 'node:net';
import { found, type Found } from '../../registry/outcome.js';
import { withoutUserInfo } from '../../registry/urls.js';
import type { RefusedUrl, Downloader } from '../http/downloader.js';
import { hostOf, refusalOf } from '../http/untrusted-url.js';
import { GitError } from './run-git.js';

const CONFINED = [
  ...['', '.file', '.git', '.ssh', '.ext'].map((scheme) => `protocol${scheme}.allow=never`),
  'protocol.http.allow=always',
  'protocol.https.allow=always',
  'http.followRedirects=false',
  // The operator's stored passwords must not open a repository for an untrusted URL.
  'credential.helper=',
  'http.extraHeader=',
];

const REFS = '/info/refs?service=git-upload-pack';

/**
 * The settings under which git, given an untrusted `url`, speaks only HTTP, follows no redirect and
 * connects only to the addresses of `target` that were checked here. Any credentials must reach
 * git apart from the URL.
 */
export async function confineGit(
  web: Downloader,
  url: string,
  listedBy: string,
  target = url,
): Promise<Found<string[]> | RefusedUrl> {
  const byText = refusalOf(target, listedBy);
  if (byText) return { kind: 'refused', reason: byText };
  const parsed = new URL(target);
  const addresses = (await web.addressesOf(parsed)).map(({ address }) => address);
  const reason = refusalOf(target, listedBy, addresses);
  if (reason) return { kind: 'refused', reason };

  const settings = [...CONFINED];
  if (!isIP(hostOf(parsed))) {
    const port = parsed.port || (parsed.protocol === 'https:' ? '443' : '80');
    const pinned = addresses.map((address) => (isIP(address) === 6 ? `[${address}]` : address));
    settings.push(`http.curloptResolve=${parsed.hostname}:${port}:${pinned.join(',')}`);
  }
  // Git is sent to the spelling that was checked. A setting's key ends at its first "=".
  const [given, checked] = [withoutUserInfo(url), withoutUserInfo(parsed.href)];
  if (checked !== given) settings.push(`url.${checked.replaceAll('=', '%3D')}.insteadOf=${given}`);
  return found(settings);
}

/**
 * Runs git on an untrusted URL. If it stops at a redirect, as a renamed repository gives, the
 * redirect is checked and followed here, and `run` is called again with settings that lead there.
 */
export async function withConfinedGit<T>(
  web: Downloader,
  url: string,
  listedBy: string,
  run: (settings: string[]) => Promise<T>,
): Promise<Found<T> | RefusedUrl> {
  const direct = await confineGit(web, url, listedBy);
  if (direct.kind === 'refused') return direct;
  try {
    return found(await run(direct.value));
  } catch (error) {
    if (!(error instanceof GitError && /error: 30[12378]/.test(error.stderr))) throw error;
    const request = { listedBy, maxBytes: Infinity };
    const refs = await web.stream(url.replace(/\/*$/, REFS), request, () => Promise.resolve(null));
    if (refs.kind === 'refused') return refs;
    if (refs.kind !== 'found' || !refs.url.href.endsWith(REFS)) throw error;
    const moved = await confineGit(web, url, listedBy, refs.url.href.slice(0, -REFS.length));
    return moved.kind === 'refused' ? moved : found(await run(moved.value));
  }
}
