import { unescape } from 'node:querystring';
import { withoutUserInfo } from '../../registry/urls.js';

/**
 * Moves a URL's credentials into git settings, which no other process can see in our arguments.
 * They are a credential helper's for that origin: a header would follow a redirect to any host.
 */
export function separateCredentials(url: string): { url: string; settings: string[] } {
  const bare = withoutUserInfo(url);
  if (bare === url || !/^https?:/i.test(url) || !URL.canParse(url)) return { url, settings: [] };
  const { username, password, origin } = new URL(url);
  const field = (text: string) => unescape(text).replace(/[\r\n\0]/g, '');
  const settings = [
    `tagshelf.login=username=${field(username)}\npassword=${field(password)}`,
    'credential.helper=',
    `credential.${origin}.helper=!answer() { git config --get tagshelf.login; }; answer`,
  ];
  return { url: bare, settings };
}

/**
 * Settings that send a GitHub token with git's first request. A credential helper is asked only
 * after a 401, which a throttled request does not get. No redirect may carry the header elsewhere.
 */
export function tokenSettings(url: string, token: string): string[] {
  const login = Buffer.from(`x-access-token:${token}`).toString('base64');
  return [
    httpSetting(url, 'followRedirects', 'false'),
    // The empty value drops any header of the user's, as GitHub refuses a second Authorization.
    httpSetting(url, 'extraHeader', ''),
    httpSetting(url, 'extraHeader', `Authorization: Basic ${login}`),
  ];
}

/** Git prefers the `http.URL.*` setting with the longest URL, so this one beats the user's. */
export function httpSetting(url: string, name: string, value: string): string {
  // A setting's key ends at its first "=".
  return `http.${url.replaceAll('=', '%3D')}.${name}=${value}`;
}
