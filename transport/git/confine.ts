import { isIP } from 'node:net';
import { homedir } from 'node:os';
import { found, type Found } from '../../registry/outcome.js';
import { withoutUserInfo } from '../../registry/urls.js';
import type { RefusedUrl, Downloader } from '../http/downloader.js';
import { authorityHost, pinningRelay, portOf } from '../http/proxy.js';
import { hostOf, refusalOf } from '../http/untrusted-url.js';
import { httpSetting } from './credentials.js';
import { GitError, ISOLATED, runGit } from './run-git.js';

const CONFINED = [
  ISOLATED,
  ...['', '.file', '.git', '.ssh', '.ext'].map((scheme) => `protocol${scheme}.allow=never`),
  'protocol.http.allow=always',
  'protocol.https.allow=always',
  'http.followRedirects=false',
];

/** The user's settings that say how to reach a host, and cannot log in to one. */
const NETWORK_SETTINGS =
  '^(http\\.(.*\\.)?(proxy[a-z]*|ssl(cainfo|capath|backend|verify|version)|schannel[a-z]*|version)|url\\..*\\.insteadof)$';

const networkSettings = new WeakMap<Downloader, Promise<string[]>>();

async function readNetworkSettings(): Promise<string[]> {
  const output = await runGit(['config', '-z', '--get-regexp', NETWORK_SETTINGS]).catch(
    (error: unknown) => {
      // Git exits 1 when no setting matches.
      if (error instanceof GitError && error.exitCode === 1) return '';
      throw error;
    },
  );
  return [...output.toString().matchAll(/([^\n\0]+)\n([^\0]*)\0/g)]
    .filter(([, key = '']) => !key.includes('=') && !/^url\.https?:\/\/[^/]*@/i.test(key))
    .map(([, key = '', value = '']) => `${key}=${value.replace(/^~\//, `${homedir()}/`)}`);
}

const REFS = '/info/refs?service=git-upload-pack';

/**
 * The settings under which git, given an untrusted `url`, speaks only HTTP, has none of the user's
 * credentials, follows no redirect and connects only to the addresses of `target` that were checked
 * here. Credentials in the URL must reach git apart from it.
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
  const addresses = (await web.addressesOf(parsed, listedBy))?.map(({ address }) => address);
  const reason = refusalOf(target, listedBy, addresses);
  if (reason) return { kind: 'refused', reason };

  const network = networkSettings.get(web) ?? readNetworkSettings();
  networkSettings.set(web, network);
  const settings = [...(await network), ...CONFINED];
  if (addresses && !isIP(hostOf(parsed))) {
    const pinned = addresses.map((address) => authorityHost(address)).join(',');
    settings.push(`http.curloptResolve=${parsed.hostname}:${portOf(parsed)}:${pinned}`);
    // A proxy would look the name up again, and might get another answer.
    const relay = await pinningRelay(parsed, addresses);
    if (relay) settings.push(httpSetting(withoutUserInfo(parsed.href), 'proxy', relay));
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
