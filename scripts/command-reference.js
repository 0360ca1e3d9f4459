// Writes docs/commands.md from the commands' own definitions. A test fails when it is out of date.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format } from 'prettier';
import { program } from '../dist/cli/program.js';

const leavesOf = (command) =>
  command.commands.length > 0 ? command.commands.flatMap(leavesOf) : [command];

export const commands = leavesOf(program);

const nameOf = (command) =>
  command.parent === program ? command.name() : `${nameOf(command.parent)} ${command.name()}`;
const isClientCommand = ({ options }) => options.some(({ long }) => long === '--offline');

const clientCommands = commands.filter(isClientCommand);
const clientOptions = clientCommands[0].options.filter(({ flags }) =>
  clientCommands.every(({ options }) => options.some((option) => option.flags === flags)),
);

function argumentTerm(argument) {
  const term = argument.name() + (argument.variadic ? '...' : '');
  return argument.required ? `<${term}>` : `[${term}]`;
}

function table(parts) {
  const rows = parts.map((part) => {
    const fallback = part.envVar ? `$${part.envVar}` : part.defaultValue;
    const meaning =
      part.description + (fallback === undefined ? '' : ` (default: \`${fallback}\`)`);
    return `| \`${part.flags ?? argumentTerm(part)}\` | ${meaning} |`;
  });
  return rows.length > 0 ? ['| Argument | Meaning |', '| - | - |', ...rows].join('\n') : '';
}

function section(command) {
  const shared = isClientCommand(command) ? clientOptions.map(({ flags }) => flags) : [];
  const own = command.options.filter(({ flags }) => !shared.includes(flags));
  const usage = ['tagshelf', nameOf(command), ...command.registeredArguments.map(argumentTerm)];
  const aliases = command.aliases().map((alias) => `\`${alias}\``);
  const also = aliases.length > 0 ? ` Also ${aliases.join(' or ')}.` : '';
  return [
    `### ${nameOf(command)}`,
    `\`${usage.join(' ')}\`: ${command.description()}.${also}`,
    table([...command.registeredArguments, ...own]),
  ];
}

const EXIT_CODES = `## Exit codes

| Exit | Meaning |
| - | - |
| 0 | Done. A package's problem is no failure, except under \`--strict\` |
| 1 | Failed, and nothing was changed; or \`check\` or \`--strict\` found problems |
| 2 | Wrong arguments or settings |
| 3 | The crawl was incomplete. It wrote a valid index, and the next one continues from there |
| 130 | Interrupted, and nothing was changed |

A crawl exits 1 if its token is refused from the start, if an owner is unknown and never had packages,
or if it is the first crawl and reaches no source.`;

export function commandReference() {
  const blocks = [
    '<!-- Written by `npm run docs` from the help texts in cli/commands/. -->',
    '# Commands',
    'Every command takes `--help`, and `tagshelf --version` prints the version. Some also read [environment variables](settings.md#environment-variables).',
    '## Running a registry and publishing to it',
    ...commands.filter((command) => !isClientCommand(command)).flatMap(section),
    '## Installing packages',
    'All of these commands take:',
    table(clientOptions),
    ...clientCommands.flatMap(section),
    EXIT_CODES,
  ];
  return format(blocks.join('\n\n'), { parser: 'markdown' });
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(new URL('../docs/commands.md', import.meta.url), await commandReference());
