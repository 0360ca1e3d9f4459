import { mkdir, readdir, readFile } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as z from 'zod';
import { decodeText } from '../registry/text.js';
import { parseYaml } from '../registry/yaml.js';
import { runGit } from '../transport/index.js';

export const sampleFolder = fileURLToPath(new URL('../../data/sample', import.meta.url));

const BRANCH = 'main';
const AUTHOR = 'The Tagshelf authors <sample@example.org>';

const stepSchema = z.strictObject({
  date: z.iso.datetime(),
  message: z.string(),
  tags: z.array(z.string()).optional(),
});
const historySchema = z.record(z.string(), z.record(z.string(), stepSchema));

type Step = z.infer<typeof stepSchema>;

// Decoding evens out line ends, so that a checkout with CRLF makes the same commits.
const readText = async (path: string) => decodeText(await readFile(path));
const data = (text: string) => `data ${Buffer.byteLength(text)}\n${text}`;

async function fileCommands(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile() && !entry.name.startsWith('.'));
  return Promise.all(
    files.map(async (file) => {
      const path = join(file.parentPath, file.name);
      const name = relative(folder, path).replaceAll(sep, '/');
      return `M 100644 inline ${name}\n${data(await readText(path))}`;
    }),
  );
}

/** A step as `git fast-import` reads it, which takes no identity, hook or clock from the machine. */
async function stepCommands(name: string, folder: string, step: Step): Promise<string> {
  const signature = `${AUTHOR} ${Date.parse(step.date) / 1000} +0000`;
  const message = data(`${step.message}\n`);
  const tags = step.tags ?? [folder];
  return [
    `commit refs/heads/${BRANCH}\ncommitter ${signature}\n${message}`,
    ...(await fileCommands(join(sampleFolder, name, folder))),
    ...tags.map((ref) => `tag ${ref}\nfrom refs/heads/${BRANCH}\ntagger ${signature}\n${message}`),
  ].join('\n');
}

async function makeRepository(path: string, commands: string[]): Promise<void> {
  await mkdir(path, { recursive: true });
  const layout = ['--bare', '--template=', '--object-format=sha1', `--initial-branch=${BRANCH}`];
  await runGit(['init', '--quiet', ...layout], { cwd: path });
  const input = `${commands.join('\n')}\n`;
  await runGit(['--git-dir=.', 'fast-import', '--quiet', '--force'], { cwd: path, input });
}

/**
 * Makes a bare git repository in `folder` for each in history.yml, with the same commits on every
 * machine, and gives their names. `dir::FOLDER` crawls them.
 */
export async function makeSampleRepositories(folder: string): Promise<string[]> {
  const text = await readText(join(sampleFolder, 'history.yml'));
  const history = historySchema.parse(parseYaml(text).value);
  await Promise.all(
    Object.entries(history).map(async ([name, steps]) => {
      const commands = Object.entries(steps).map((entry) => stepCommands(name, ...entry));
      await makeRepository(join(folder, name), await Promise.all(commands));
    }),
  );
  return Object.keys(history);
}
