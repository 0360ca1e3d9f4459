import { UsageError } from '../../../registry/errors.js';

/** The inputs of action.yml that its crawl step takes. */
export interface ActionInputs {
  data: string;
  url: string;
  commit: boolean;
  build: 'always' | 'if-changed';
  accept: string[];
  only: string | undefined;
  refresh: boolean;
  allowRemovals: boolean;
  deadlineSeconds: number;
}

export function readInputs(env: NodeJS.ProcessEnv): ActionInputs {
  const text = (name: string) =>
    env[`INPUT_${name.toUpperCase().replaceAll('-', '_')}`]?.trim() ?? '';
  // A scheduled run has no inputs, and hands on an empty text for each.
  const isOn = (name: string) => {
    if (/^(true|false|)$/i.test(text(name))) return text(name).toLowerCase() === 'true';
    throw new UsageError(`The input "${name}" is "${text(name)}". Set it to true or false.`);
  };
  const build = text('build') || 'always';
  if (build !== 'always' && build !== 'if-changed')
    throw new UsageError(`The input "build" is "${build}". Set it to always or if-changed.`);
  const deadlineSeconds = Number(text('deadline') || Infinity);
  if (!(deadlineSeconds > 0))
    throw new UsageError(
      `The input "deadline" is "${text('deadline')}". Give a number of seconds.`,
    );
  return {
    data: text('data') || 'data',
    url: text('url'),
    commit: isOn('commit'),
    build,
    accept: text('accept').match(/[^\s,]+/g) ?? [],
    only: text('only') || undefined,
    refresh: isOn('refresh'),
    allowRemovals: isOn('allow-removals'),
    deadlineSeconds,
  };
}
