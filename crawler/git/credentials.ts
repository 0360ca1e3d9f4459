import { unescape } from 'node:querystring';
import { withoutCredentials } from '../../registry/urls.js';

/** Moves a URL's credentials into a git setting, which no other process can see in our arguments. */
export function separateCredentials(url: string): { url: string; settings: string[] } {
  const bare = withoutCredentials(url);
  if (bare === url || !/^https?:/i.test(url) || !URL.canParse(url)) return { url, settings: [] };
  const { username, password, origin } = new URL(url);
  const secret = Buffer.from(unescape(`${username}:${password}`)).toString('base64');
  return { url: bare, settings: [`http.${origin}/.extraHeader=Authorization: Basic ${secret}`] };
}
