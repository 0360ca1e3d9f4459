import test from 'ava';
import { isDeepStrictEqual } from 'node:util';
import { writeFiles } from '../support/folders.js';
import { faults } from '../support/github/index.js';
import { filesOf, startRegistry } from '../support/registry.js';

const asks = (pattern) => (request) => pattern.test(request.query ?? '');

/** Every kind of request that a crawl makes, and whether it takes a token to make it. */
const REQUESTS = {
  'the listing': { api: 'graphql', matches: ({ operation }) => operation === 'List' },
  'a look-up': {
    api: 'graphql',
    matches: (request) => request.operation === 'Read' && asks(/\.\.\.About/)(request),
  },
  tags: { api: 'graphql', matches: asks(/refs\(/) },
  trees: { api: 'graphql', matches: asks(/\.\.\.Entries/) },
  files: { api: 'graphql', matches: asks(/\.\.\.Text/) },
  'a file by REST': { api: 'rest', matches: ({ url }) => url.includes('/git/blobs/') },
  'the REST listing': {
    api: 'rest',
    anonymous: true,
    matches: ({ url }) => url.includes('/repos?'),
  },
  'a REST look-up': {
    api: 'rest',
    anonymous: true,
    matches: ({ url }) => url.startsWith('/repos/'),
  },
  'git refs': { api: 'git', anonymous: true, matches: ({ url }) => url.includes('/info/refs') },
  'a git exchange': {
    api: 'git',
    anonymous: true,
    matches: ({ url }) => url.endsWith('/git-upload-pack'),
  },
  'a git fetch': { api: 'git', anonymous: true, matches: ({ isFetch }) => isFetch },
};

const TRANSPORT_FAULTS = {
  'a cut body': faults.cutBody(),
  'no answer': faults.hang(),
  'a stalled body': faults.stall(),
  'a reset': faults.reset(),
  'a 500': faults.status(500),
  'a 503': faults.status(503),
  'HTML under 200': faults.html200(),
};
const SECONDARY_LIMITS = {
  'a secondary 403': faults.secondary403(1),
  'a secondary 429': faults.secondary429(1),
};
const FAULTS = {
  git: TRANSPORT_FAULTS,
  rest: {
    ...TRANSPORT_FAULTS,
    ...SECONDARY_LIMITS,
    'a primary 403': faults.primary403(1),
    'a primary 429': faults.primary429(1),
  },
  graphql: {
    ...TRANSPORT_FAULTS,
    ...SECONDARY_LIMITS,
    'a secondary limit under 200': faults.secondary200(1),
    RATE_LIMIT: faults.rateLimit(1),
    RATE_LIMITED: faults.rateLimited(1),
    'a heavy 502': faults.heavy502(),
    'a heavy 504': faults.heavy504(),
    '"something went wrong"': faults.somethingWentWrong(),
    'resource limits': faults.resourceLimits(),
    'resource limits that climb': faults.resourceLimits({ climb: true }),
    'partial data': faults.partial(
      ({ field, repository }) => field !== 'repository' || /gone|tide/.test(repository),
    ),
  },
};

const lessHost = ({ packages, problems }, github) =>
  JSON.parse(JSON.stringify({ packages, problems }).replaceAll(github.url, ''));

/** A published registry, after which a tag is pushed, a package added and another made private. */
async function changedWorld(t) {
  const registry = await startRegistry(t);
  const [tide, gone] = ['tide', 'gone', 'moon'].map((name) => registry.add(name, '1.0', '1.1'));
  const before = (await registry.crawl()).index;
  const notUtf8 = Buffer.from('\uFEFF# Tide', 'utf16le');
  tide.git.release('v2.0', { ...filesOf('tide', '2.0'), 'README.md': notUtf8 });
  registry.add('new', '1.0');
  gone.visibility = 'private';
  return { ...registry, before };
}

let clean;
test.before(async () => {
  const cleanUps = [];
  const registry = await changedWorld({ teardown: (cleanUp) => cleanUps.push(cleanUp) });
  clean = lessHost((await registry.crawl()).index, registry.github);
  for (const cleanUp of cleanUps) await cleanUp();
});

// One kind of request at a time, so that a busy machine cannot make a healthy request look late.
for (const [kind, { api, anonymous, matches }] of Object.entries(REQUESTS)) {
  test.serial(`each fault at ${kind} loses nothing, and once only changes nothing`, async (t) => {
    const play = async ([name, fault]) => {
      const { crawl, github, before } = await changedWorld(t);
      const options = {
        ...(anonymous && { token: undefined }),
        timeoutSeconds: ['no answer', 'a stalled body'].includes(name) ? 1.5 : 60,
      };
      let hits = 0;
      const strike = (times) => {
        hits = 0;
        github.intercept = (request) => (matches(request) && hits++ < times ? fault : undefined);
      };

      strike(Infinity);
      const struckCrawl = async () => {
        const result = await crawl({ ...options, maxWaitSeconds: 0 });
        if (hits > 0 || result.complete || options.timeoutSeconds >= 60) return result;
        // On a slow machine, a healthy request timed out before the fault was reached.
        options.timeoutSeconds *= 3;
        return struckCrawl();
      };
      const { index, complete } = await struckCrawl();
      const seen = lessHost(index, github);
      t.true(hits > 0, `${name} was never sent`);
      if (complete) t.deepEqual(seen, clean, name);
      for (const pkg of seen.packages) {
        const whole = [clean, lessHost(before, github)].map(({ packages }) =>
          packages.find((one) => one.name === pkg.name),
        );
        t.true(
          whole.some((one) => isDeepStrictEqual(one, pkg)),
          `${name} left ${pkg.name} half done`,
        );
      }
      t.true(
        before.packages.every((one) => seen.packages.some((pkg) => pkg.name === one.name)),
        name,
      );

      strike(1);
      const recovered = await crawl(options);
      t.deepEqual(recovered.unread, [], name);
      t.deepEqual(lessHost(recovered.index, github), clean, name);
    };
    await Promise.all(Object.entries(FAULTS[api]).map(play));
  });
}

for (const [what, fault] of Object.entries({
  tags: faults.partial(({ field }) => field === 'refs'),
  source: faults.status(403),
})) {
  test(`a refresh that cannot reach a package's ${what} is made up for by the next crawl`, async (t) => {
    const { github, crawl, add, data, text, pkg } = await startRegistry(t);
    add('tide', '1.0');
    await crawl();
    writeFiles(data, { 'index.json': text().replace('"tide 1.0"', '"misread"') });
    github.intercept = () => fault;
    t.false((await crawl({ refresh: true })).complete);
    github.intercept = undefined;
    await crawl();
    t.is(pkg('tide').description, 'tide 1.0');
  });
}
