/** The red, green and blue of `#rrggbb`, each from 0 to 255. */
export function fromHex(text) {
  if (!/^#[\da-f]{6}$/i.test(text)) throw new SyntaxError(`${text} is no colour`);
  return text.match(/\w\w/g).map((pair) => parseInt(pair, 16));
}
