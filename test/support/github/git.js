import { execFile } from 'node:child_process';
import { gunzipSync } from 'node:zlib';
import { GIT_ENVIRONMENT } from './disk.js';
import { peel, resolve } from './objects.js';
import { allowListMessage, reply } from './replies.js';

export const GIT_ROUTE =
  /^\/([^/]+\/[^/]+?)(?:\.git)?\/(info\/refs|git-upload-pack|archive\/(.+)\.tar\.gz|releases\/download\/(.+)\/([^/]+))$/;

const text = (status, message, headers) => reply(status, 'text/plain', `${message}\n`, headers);
const challenge = (message) => text(401, message, { 'www-authenticate': 'Basic realm="GitHub"' });

/** Git's output, even when it fails: upload-pack tells the client of its refusals there. */
function git(args, { input, env } = {}) {
  const options = { env: { ...GIT_ENVIRONMENT, ...env }, encoding: 'buffer', maxBuffer: Infinity };
  return new Promise((done) => {
    const child = execFile('git', args, options, (_error, output) => done(output));
    child.stdin.on('error', () => undefined).end(input);
  });
}

export const commandOf = ({ request: { headers }, body }) =>
  headers['content-encoding'] === 'gzip' ? gunzipSync(body) : body;

async function uploadPack(exchange, path, advertise) {
  const protocol = exchange.request.headers['git-protocol'] ?? '';
  const output = await git(
    [
      ...['-c', 'uploadpack.allowAnySHA1InWant=true', '-c', 'uploadpack.allowFilter=true'],
      ...['upload-pack', '--stateless-rpc', ...(advertise ? ['--advertise-refs'] : []), path],
    ],
    {
      input: commandOf(exchange),
      env: { GIT_PROTOCOL: protocol },
    },
  );
  if (!advertise) return reply(200, 'application/x-git-upload-pack-result', output);
  const banner = Buffer.from('001e# service=git-upload-pack\n0000');
  return reply(200, 'application/x-git-upload-pack-advertisement', Buffer.concat([banner, output]));
}

export async function archive({ github }, hosted, revision, format = 'tar.gz') {
  const commit = peel(hosted.git, resolve(hosted.git, revision));
  if (commit?.type !== 'commit') return text(404, 'Not Found');
  const prefix = `${hosted.name}-${revision.replace(/^refs\/\w+\/(v(?=\d))?/, '')}/`;
  const path = github.disk.pathOf(hosted.git);
  const args = ['-C', path, 'archive', `--format=${format}`, `--prefix=${prefix}`, commit.oid];
  return reply(200, format === 'zip' ? 'application/zip' : 'application/x-gzip', await git(args));
}

/** Git's smart HTTP protocol, spoken by git itself, source archives and release assets. */
export function answerGit(exchange) {
  const { github, request, url, authorized } = exchange;
  const [, fullName, route, revision, tag, asset] = GIT_ROUTE.exec(url.pathname);
  if (request.headers.authorization && !authorized) return challenge('Invalid username or token.');
  const hosted = github.find(fullName, authorized);
  // Without a token, git cannot tell a private repository from one that does not exist.
  if (!hosted && !authorized && !revision && !asset) return challenge('Repository not found.');
  if (!hosted) return text(404, 'Repository not found.');
  if (hosted.blocked) return text(hosted.blocked, 'Repository access blocked');
  if (hosted.owner.hasAllowList && authorized) return text(403, allowListMessage(hosted.owner));
  if (asset) {
    const bytes = hosted.releases.find((one) => one.tag === tag)?.assets?.[
      decodeURIComponent(asset)
    ];
    // With a token too, a private repository's assets come only through the API.
    return bytes && hosted.visibility === 'public'
      ? reply(200, 'application/octet-stream', bytes)
      : text(404, 'Not Found');
  }
  if (revision) return archive(exchange, hosted, decodeURIComponent(revision));
  const advertise = route === 'info/refs';
  if (advertise && url.searchParams.get('service') !== 'git-upload-pack') {
    return text(403, 'Only git-upload-pack is served.');
  }
  return uploadPack(exchange, github.disk.pathOf(hosted.git), advertise);
}
