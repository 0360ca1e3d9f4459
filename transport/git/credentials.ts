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
