import { InvalidArgumentError, Option } from 'commander';

export const dataOption = () => new Option('--data <dir>', 'the data folder').default('data');

export const apiUrlOption = () =>
  new Option(
    '--api-url <url>',
    "the URL of GitHub's API; for Enterprise Server, https://HOST/api/v3",
  ).env('GITHUB_API_URL');

export function githubToken(): string | undefined {
  return [process.env.GITHUB_TOKEN, process.env.GH_TOKEN]
    .map((token) => token?.trim())
    .find(Boolean);
}

export function seconds(text: string): number {
  if (!/^\d*\.?\d+$/.test(text)) throw new InvalidArgumentError('Give a number of seconds.');
  return Number(text);
}

export const tagsOption = () =>
  new Option('--tags <rule>', 'which tags are releases: any convention, or only v1.2').choices([
    'auto',
    'v',
  ]);
