import { createHash } from 'node:crypto';
import type { Catalogue } from '../catalogue/catalogue.js';
import { clip } from '../catalogue/format.js';
import { sitePaths, rootFrom } from '../catalogue/site-paths.js';
import type { SiteAssets } from '../output/assets.js';
import type { Page } from './page.js';

/** Only a README's images may come from elsewhere, and nothing inline ever runs. */
const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; font-src 'self'; media-src 'self'; img-src 'self' https: http: data:; form-action 'self'; base-uri 'none'";

interface HeadProps {
  catalogue: Catalogue;
  assets: SiteAssets;
  page: Page;
}

function Essentials({ catalogue: { config }, page, policy }: HeadProps & { policy: string }) {
  return (
    <>
      <meta charset="utf-8" />
      <meta http-equiv="Content-Security-Policy" content={policy} />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>{page.path === sitePaths.home ? page.title : `${page.title} · ${config.title}`}</title>
      <meta name="description" content={clip(page.description, 200)} />
      {page.unlisted && <meta name="robots" content="noindex" />}
    </>
  );
}

export function Head(props: HeadProps) {
  const { catalogue, assets, page } = props;
  const { url, config } = catalogue;
  const root = rootFrom(page.path);
  const canonical = url && url + (page.redirect ?? page.path);
  // Link previews do not draw SVG.
  const image = url && assets.logo && !assets.logo.includes('.svg') ? url + assets.logo : undefined;
  return (
    <head>
      <Essentials {...props} policy={POLICY} />
      {page.redirect && <meta http-equiv="refresh" content={`0; url=${root}${page.redirect}`} />}
      <meta property="og:title" content={page.title} />
      <meta property="og:description" content={clip(page.description, 200)} />
      <meta property="og:site_name" content={config.title} />
      <meta property="og:type" content="website" />
      {canonical && <meta property="og:url" content={canonical} />}
      {image && <meta property="og:image" content={image} />}
      {canonical && <link rel="canonical" href={canonical} />}
      {url && (
        <link
          rel="alternate"
          type="application/atom+xml"
          title="Releases"
          href={root + sitePaths.feed}
        />
      )}
      <link rel="icon" href={root + assets.icon} />
      <link rel="stylesheet" href={root + assets.style} />
      {assets.operatorStyle && <link rel="stylesheet" href={root + assets.operatorStyle} />}
      <script defer src={root + assets.script} />
      {page.isFileView && assets.fileView && <script type="module" src={root + assets.fileView} />}
    </head>
  );
}

/** A host shows the 404 page at any depth, so it loads nothing and carries its own styles. */
export function ErrorHead(props: HeadProps) {
  const { css } = props.assets;
  const hash = createHash('sha256').update(css).digest('base64');
  return (
    <head>
      <Essentials
        {...props}
        policy={`default-src 'none'; style-src 'sha256-${hash}'; img-src data:; base-uri 'none'`}
      />
      <link rel="icon" href="data:," />
      <style dangerouslySetInnerHTML={{ __html: css }} />
    </head>
  );
}
