import { page, type Page } from '../pages/page.js';
import type { TemplateOutput } from './run-templates.js';

const pathOf = (file: string) => file.replace(/(?<=^|\/)index\.html$/, '');

export function operatorPages(outputs: TemplateOutput[]): Page[] {
  return outputs.flatMap(({ file, content, page: about }) =>
    about
      ? page({ path: pathOf(file), title: about.title, description: about.description }, () => (
          <div class="wrap single">
            <article class="panel readme prose" dangerouslySetInnerHTML={{ __html: content }} />
          </div>
        ))
      : [],
  );
}

export function operatorNavigation(outputs: TemplateOutput[]): [title: string, path: string][] {
  return outputs.flatMap(({ file, page: about }) =>
    about?.inNavigation ? [[about.title, pathOf(file)] as [string, string]] : [],
  );
}
