/** The red, green and blue of `#rrggbb` or `#rgb`, each from 0 to 255. */
export function fromHex(text) {
  if (/^#[\da-f]{3}$/i.test(text)) return fromHex(text.replace(/\w/g, '$&$&'));
  if (!/^#[\da-f]{6}$/i.test(text)) throw new SyntaxError(`${text} is no colour`);
  return text.match(/\w\w/g).map((pair) => parseInt(pair, 16));
}

export function toHex(channels) {
  return `#${channels.map((value) => value.toString(16).padStart(2, '0')).join('')}`;
}
