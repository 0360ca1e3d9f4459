import type { Module } from '../../registry/interface.js';
import { count } from '../../registry/text.js';
import { clip } from '../catalogue/format.js';
import { paginate } from '../catalogue/paginate.js';
import type { SourceLink } from '../catalogue/source-links.js';

const MAX_NAME = 200;
const MAX_EXPANDED_EXPORTS = 300;

/** A module, or as much of a huge one as fits a page. */
export interface ModulePart {
  module: Module;
  exports: string[];
}

export function modulePages(modules: Module[]): ModulePart[][] {
  const weigh = (name: string) => Math.min(name.length, MAX_NAME) + 2;
  const parts = modules.flatMap((module) =>
    paginate(module.exports, weigh, { weight: 20_000 }).map((exports) => ({
      module,
      exports,
    })),
  );
  const weighPart = ({ module: { name, path }, exports }: ModulePart) =>
    [name, path, ...exports].reduce((sum, text) => sum + weigh(text), 20);
  return paginate(parts, weighPart, { weight: 30_000 });
}

export function exportCount({ exports: { length }, incomplete }: Module): string {
  if (!incomplete) return count(length, 'export');
  return length > 0 ? `At least ${count(length, 'export')}` : 'Unknown exports';
}

interface Props {
  modules: ModulePart[];
  source: SourceLink;
  /** The URL of an export's entry in the reference. */
  entryUrl: (module: Module, name: string) => string;
}

export function ModuleList({ modules, source, entryUrl }: Props) {
  const open =
    modules.reduce((sum, { exports }) => sum + exports.length, 0) <= MAX_EXPANDED_EXPORTS;
  return (
    <div class="modules">
      {modules.map(({ module, exports }) => {
        const label = <code>{clip(module.name, MAX_NAME)}</code>;
        const href = source(module.path);
        const file = href && <a href={href}>{clip(module.path, MAX_NAME)}</a>;
        if (exports.length === 0)
          return (
            <p>
              {label} {file}
            </p>
          );
        return (
          <details open={open}>
            <summary>
              {label} <span>{exportCount(module)}</span>
            </summary>
            <ul class="names">
              {exports.map((one) => (
                <li>
                  <a href={entryUrl(module, one)}>{clip(one, MAX_NAME)}</a>
                </li>
              ))}
            </ul>
            {file && <p>{file}</p>}
          </details>
        );
      })}
    </div>
  );
}
