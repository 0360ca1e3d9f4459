import test from 'ava';
import {
  connectGitHub,
  gitHosts,
  githubEndpoints,
  runGit,
  WaitBudget,
} from '../../../dist/transport/index.js';
import { tempFolder } from '../../support/folders.js';
import { startGitHub } from '../../support/github/index.js';
import { repositoryOf } from '../../support/registry.js';

async function remoteOf(t, visibility) {
  const github = await startGitHub(t);
  const hosted = github.add('acme/tide', repositoryOf('tide', '1.0', '2.0', '3.0'), { visibility });
  hosted.publish('v1.0', { assets: { 'tide 1.0.whl': 'wheel' } });
  hosted.publish('v2.0', { draft: true, assets: { 'draft.whl': 'early' } });
  const [scratch, { signal }] = [tempFolder(t), new AbortController()];
  const options = {
    ...{ scratch, cache: scratch, signal, timeoutMs: 60_000, token: github.token },
    spent: { graphql: 0, points: 0, rest: 0, git: 0, web: 0 },
    waitBudget: new WaitBudget(0, signal, () => undefined),
    endpoints: githubEndpoints(github.apiUrl),
  };
  const host = await connectGitHub({ ...options, git: gitHosts(options) });
  const { remote } = await host.find('acme', 'tide');
  return { github, remote, scratch, tags: (await remote.listTags()).value.tags };
}

for (const visibility of ['public', 'private']) {
  test(`a ${visibility} release's assets are listed and downloaded, but not a draft's`, async (t) => {
    const { github, remote } = await remoteOf(t, visibility);
    const [asset, ...more] = await remote.releases.assets('v1.0', 0);
    t.like([asset, more], [{ name: 'tide 1.0.whl', size: 5 }, []]);
    t.is((await asset.download()).toString(), 'wheel');
    t.is('authorization' in github.requests.at(-1).headers, visibility === 'private');
    github.requests.length = 0;
    for (const tag of ['v2.0', 'v3.0']) t.deepEqual(await remote.releases.assets(tag, 0), []);
    t.deepEqual(github.requests, []);
  });
}

test("a private repository's commits come in one fetch", async (t) => {
  const { github, remote, tags } = await remoteOf(t, 'private');
  const gitDir = await remote.fetchCommits(tags.map(({ name, target }) => ({ tag: name, target })));
  t.is(github.requests.filter(({ isFetch }) => isFetch).length, 1);
  const readme = await runGit([`--git-dir=${gitDir}`, 'show', `${tags[1].target}:README.md`]);
  t.is(readme.toString(), '# tide 2.0\n');
});
