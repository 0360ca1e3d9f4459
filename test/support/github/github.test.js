import { get } from 'node:http';
import test from 'ava';
import { run } from '../command.js';
import { tempFolder } from '../folders.js';
import { Repository } from '../repository.js';
import { faults, startGitHub } from './index.js';

async function start(t, options) {
  const github = await startGitHub(t, options);
  const git = Repository.of({ 'v1.0': { 'a.txt': 'one' } });
  const hosted = github.add('acme/tide', git);
  const headers = { authorization: `token ${github.token}` };
  const post = (query, init) =>
    fetch(github.url + github.graphqlPath, {
      method: 'POST',
      headers,
      body: JSON.stringify({ query }),
      ...init,
    });
  const ask = async (query) => (await post(query)).json();
  const rest = (path, init) => fetch(github.apiUrl + path, { headers, ...init });
  return { github, git, hosted, post, ask, rest };
}

const tide = (fields) => `{ repository(owner: "acme", name: "tide") { ${fields} } }`;
const listing = (fields) =>
  `{ repositoryOwner(login: "acme") { repositories(first: 100) { nodes { ${fields} } } } }`;
const tags = (args, fields = 'name') =>
  `refs(refPrefix: "refs/tags/", ${args}) { nodes { ${fields} } }`;
const object = (alias, oid, fields = 'oid') => `${alias}: object(oid: "${oid}") { ${fields} }`;
const [A, B] = ['a'.repeat(40), 'b'.repeat(40)];

for (const [title, query, expected] of [
  ['a syntax error', '{ repository(', /Syntax Error/],
  ['an unknown field', tide('tags'), /Cannot query field "tags"/],
  ['a wrong field late in a batch', tide(object('a', A) + object('b', B, 'text')), /"text"/],
  ['one alias for two objects', tide(object('a', A) + object('a', B)), /conflict/],
  ['an unused fragment', `${tide('name')} fragment F on Blob { text }`, /never used/],
  ['a short object id', tide(object('a', A) + object('b', 'abc')), /invalid value/],
  ['no page size', tide(tags('')), /must provide a `first` or `last`/],
  ['a page of 0', tide(tags('first: 0')), /1 to 100/],
  ['a page of 101', tide(tags('last: 101')), /1 to 100/],
  ['a made-up cursor', tide(tags('first: 1, after: "x"')), /valid cursor/],
  ['half a prefix', tide('refs(refPrefix: "refs/tags/v", first: 1) { totalCount }'), /end with/],
  [
    'over 500,000 nodes',
    listing(tags('first: 100', 'associatedPullRequests(first: 50) { nodes { id } }')),
    /510100 possible nodes/,
  ],
  ['a field that it does not model', tide('diskUsage'), /stand-in has no Repository.diskUsage/],
]) {
  test(`GraphQL refuses ${title}`, async (t) => {
    const { ask } = await start(t);
    t.regex((await ask(query)).errors[0].message, expected);
  });
}

test('a request needs a User-Agent and a good token, and GraphQL needs a token', async (t) => {
  const { github, post, rest } = await start(t);
  const wrong = { headers: { authorization: 'token wrong' } };
  t.is((await post(tide('name'), { headers: {} })).status, 401);
  t.is((await post(tide('name'), wrong)).status, 401);
  t.is((await rest('/users/acme', wrong)).status, 401);
  t.is((await rest('/users/acme', { headers: {} })).status, 200);
  const bare = await new Promise((resolve) => get(`${github.apiUrl}/users/acme`, resolve));
  t.is(bare.resume().statusCode, 403);
});

test('REST pages hold at most 100, and renames redirect until the name is reused', async (t) => {
  const { github, hosted, rest } = await start(t, { enterprise: true });
  for (let n = 0; n < 100; n++) github.add(`acme/r${n}`);
  const first = await rest('/orgs/acme/repos?per_page=500');
  t.is((await first.json()).length, 100);
  const [, next] = /<([^>]+)>; rel="next"/.exec(first.headers.get('link'));
  t.like(await (await fetch(next)).json(), [{ name: 'tide' }]);

  github.rename('acme/tide', 'bob/tides');
  github.owner('bob', { type: 'User' });
  t.is((await rest('/orgs/bob/repos')).status, 404);
  t.like(await (await rest('/repos/acme/tide')).json(), { id: hosted.id, name: 'tides' });
  const reused = github.add('acme/tide');
  t.like(await (await rest('/repos/acme/tide')).json(), { id: reused.id });
});

test('points follow the formula, and a spent quota refuses', async (t) => {
  const { github, ask, rest } = await start(t);
  github.quota = { graphql: 3, rest: 1 };
  const query = listing(`${tags('first: 100')} repositoryTopics(first: 20) { totalCount }`);
  t.falsy((await ask(query)).errors);
  t.like(github.requests[0], { points: 2, nodes: 12_100 });
  t.is((await ask(query)).errors[0].type, 'RATE_LIMITED');
  t.like(await ask('{ rateLimit { remaining } }'), { data: { rateLimit: { remaining: 0 } } });
  t.is((await ask(query)).errors[0].type, 'RATE_LIMIT');
  t.is((await rest('/users/acme')).headers.get('x-ratelimit-remaining'), '0');
  t.is((await rest('/users/acme')).status, 403);
});

test('blob text is cut, transcoded or withheld', async (t) => {
  const { git, ask } = await start(t);
  const read = async (content) => {
    const fields = '... on Blob { text isBinary isTruncated }';
    return (await ask(tide(object('o', git.store('blob', content), fields)))).data.repository.o;
  };
  t.like(await read('x'.repeat(512_001)), { text: 'x'.repeat(512_000), isTruncated: true });
  t.like(await read(Buffer.from('café', 'latin1')), { text: 'café', isBinary: false });
  t.like(await read(Buffer.from('café', 'utf16le')), { text: null, isBinary: true });
});

test('faults break the transport, or chosen parts of an answer', async (t) => {
  const { github, git, ask } = await start(t);
  const query = tide(object('a', git.head) + object('b', B));
  for (const fault of [faults.cutBody, faults.reset, faults.html200()]) {
    github.intercept = () => fault;
    await t.throwsAsync(ask(query));
  }
  github.intercept = () => faults.partial(({ oid }) => oid === B);
  t.like(await ask(query), {
    data: { repository: { a: { oid: git.head }, b: null } },
    errors: [{ path: ['repository', 'b'] }],
  });
  t.deepEqual(github.requests.at(-1).objectIds, [git.head, B]);
  github.intercept = () => faults.resourceLimits({ climb: true });
  const { data, errors } = await ask(query);
  t.deepEqual([data, errors[0].type], [{ repository: null }, 'RESOURCE_LIMITS_EXCEEDED']);
});

test('git fetches a commit by id, and a private one only with the token', async (t) => {
  const { github, git, hosted, ask } = await start(t);
  const pinned = git.head;
  git.release('v2.0', { 'a.txt': 'two' }, { annotated: true });
  hosted.visibility = 'private';
  const cwd = tempFolder(t);
  await run('git', ['init', '--bare'], { cwd });
  const pull = ['fetch', '--depth=1', `${github.url}/acme/tide.git`, `${pinned}:refs/tags/got`];
  t.not((await run('git', pull, { cwd, env: { GIT_TERMINAL_PROMPT: '0' } })).code, 0);
  const header = `http.extraHeader=Authorization: Basic ${btoa(`x-access-token:${github.token}`)}`;
  t.is((await run('git', ['-c', header, ...pull], { cwd })).code, 0);

  github.add('acme/clone', cwd);
  const file = 'object(expression: "got:a.txt") { ... on Blob { text } }';
  const { data } = await ask(`{ repository(owner: "acme", name: "clone") { ${file} } }`);
  t.is(data.repository.object.text, 'one');
  const archive = await fetch(`${github.url}/acme/clone/archive/${pinned}.tar.gz`);
  const tar = await new Response(archive.body.pipeThrough(new DecompressionStream('gzip'))).text();
  t.true(tar.includes(`clone-${pinned}/a.txt`));
});
