import type { Module } from '../../registry/interface.js';
import { count } from '../../registry/text.js';
import { clip } from '../catalogue/format.js';
import { paginate } from '../catalogue/paginate.js';

const MAX_NAME = 200;
const MAX_EXPANDED_EXPORTS = 300;

/** A module, or as much of a huge one as fits a page. */
export interface ModulePart extends Module {
  exportCount: number;
}

export function modulePages(modules: Module[]): ModulePart[][] {
  const weigh = (name: string) => Math.min(name.length, MAX_NAME) + 2;
  const parts = modules.flatMap((module) =>
    paginate(module.exports, weigh, { weight: 20_000 }).map((exports) => ({
      ...module,
      exports,
      exportCount: module.exports.length,
    })),
  );
  const weighPart = ({ name, path, exports }: Module) =>
    [name, path, ...exports].reduce((sum, text) => sum + weigh(text), 20);
  return paginate(parts, weighPart, { weight: 30_000 });
}

/** `files` is the URL of the folder that holds their source. */
export function ModuleList({ modules, files }: { modules: ModulePart[]; files?: string }) {
  const open =
    modules.reduce((sum, { exports }) => sum + exports.length, 0) <= MAX_EXPANDED_EXPORTS;
  return (
    <div class="modules">
      {modules.map(({ name, path, exports, exportCount }) => {
        const label = <code>{clip(name, MAX_NAME)}</code>;
        const segments = path
          .split('/')
          .map((part) => encodeURIComponent(part.replace(/\p{Cs}/gu, '')));
        const source = files && path && (
          <a href={files + segments.join('/')}>{clip(path, MAX_NAME)}</a>
        );
        if (exportCount === 0)
          return (
            <p>
              {label} {source}
            </p>
          );
        return (
          <details open={open}>
            <summary>
              {label} <span>{count(exportCount, 'export')}</span>
            </summary>
            <ul class="names">
              {exports.map((one) => (
                <li>{clip(one, MAX_NAME)}</li>
              ))}
            </ul>
            {source && <p>{source}</p>}
          </details>
        );
      })}
    </div>
  );
}
