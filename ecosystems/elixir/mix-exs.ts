import type { ManifestFormat } from '../contract.js';
import { constrained, languageItself, type Requirement } from '../shared/manifest.js';
import { asWritten, isCode, pairOf, type Expression } from '../shared/program/expressions.js';
import { fieldsAmong, type Literals } from '../shared/program/literals.js';
import { tokenOf } from '../shared/program/tokens.js';
import { exactRef } from '../shared/ranges/bounds.js';
import { hexRange } from '../shared/ranges/hex.js';
import { definitionsIn } from './definitions.js';

/** `{:moon, "~> 1.2", only: :test}`; null if not even its name is a literal. */
function requirement(item: Expression, literals: Literals): Requirement | null {
  const [first, ...rest] = literals.items(item);
  const app = literals.text(first);
  if (!app) return null;
  const [second] = rest;
  const version = second && !pairOf(second) && second[0]?.kind !== '[' ? second : undefined;
  const options = fieldsAmong(rest.slice(version ? 1 : 0).flatMap((one) => literals.items(one)));
  const option = (key: string) => literals.text(options.values.get(key));
  const isSet = (key: string) => isCode(options.values.get(key)?.[0], 'true');
  const name = option('hex') ?? app;
  const ref = option('tag') ?? option('ref') ?? option('branch');
  const github = option('github');
  const url = github ? `https://github.com/${github}` : option('git');
  const place = isSet('in_umbrella') ? 'in_umbrella' : option('path');
  const written = literals.text(version);
  const unknown = version ? !written && asWritten(version) : place;
  const environments = literals.texts(options.values.get('only'));
  return {
    ...(written ? constrained(name, written, hexRange) : constrained(name, ref, exactRef)),
    ...(unknown && { range: null, declared: unknown }),
    ...(!option('sparse') && !option('subdir') && { url, ref }),
    dev: environments.length > 0 && !environments.includes('prod'),
    optional: isSet('optional'),
  };
}

export const mixExs: ManifestFormat = {
  file: 'mix.exs',
  declaresName: true,
  read(text) {
    const literals = definitionsIn(text);
    const { values: project, isPartial } = literals.fields([tokenOf('word', 'project', 0)]);
    const hex = literals.fields(project.get('package')).values;
    const field = (key: string) => literals.text(project.get(key));
    const needs = literals.items(project.get('deps')).map((item) => requirement(item, literals));
    const isUmbrella = project.has('apps_path');
    return {
      name: literals.text(hex.get('name')) ?? field('app'),
      ...literals.version(text, project.get('version')),
      versionFiles: text.match(/(?<=")[\w./-]{0,200}(?:VERSION|version\.txt)(?=")/g) ?? [],
      description: field('description') ?? literals.text(hex.get('description')),
      license: literals.texts(hex.get('licenses')).join(', '),
      authors: literals.texts(hex.get('maintainers') ?? hex.get('contributors')),
      homepage: field('homepage_url'),
      dependencies: [
        ...languageItself('elixir', field('elixir'), hexRange),
        ...needs.filter((one) => one !== null),
      ],
      dependenciesUnknown: needs.includes(null) || (isPartial && !project.has('deps')),
      hasMembers: isUmbrella,
      // One whose version has moved on from the template's is an application, released as a whole.
      isWorkspaceOnly: isUmbrella && (field('version') ?? '0.1.0') === '0.1.0',
    };
  },
};
