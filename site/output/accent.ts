type Colour = number[];

const DEFAULT_ACCENT = '#0f6b63';
const [BLACK, WHITE] = [
  [0, 0, 0],
  [255, 255, 255],
];
/** The surfaces in theme.css on which a link is hardest to read. */
const [DARKEST_LIGHT, LIGHTEST_DARK] = ['#efe9dd', '#272c2f'];

function parse(hex: string): Colour {
  const full = hex.length === 4 ? hex.replace(/\w/g, '$&$&') : hex;
  return [1, 3, 5].map((at) => parseInt(full.slice(at, at + 2), 16));
}

/** https://www.w3.org/TR/WCAG22/#dfn-relative-luminance */
function luminance(colour: Colour): number {
  const [red = 0, green = 0, blue = 0] = colour
    .map((part) => part / 255)
    .map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function contrast(a: Colour, b: Colour): number {
  const ratio = (luminance(a) + 0.05) / (luminance(b) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

/** Mixes in as little of `towards` as makes the colour stand out from `background` by `ratio`. */
function shade(colour: Colour, towards: Colour, background: Colour, ratio: number): string {
  let mixed = colour;
  for (let share = 0; share <= 1 && contrast(mixed, background) < ratio; share += 0.02) {
    mixed = colour.map((part, at) => Math.round(part + ((towards[at] ?? 0) - part) * share));
  }
  return `#${mixed.map((part) => part.toString(16).padStart(2, '0')).join('')}`;
}

/** The operator's colour, and the shades of it that keep text readable whatever it is. */
export function accentShades(accent = DEFAULT_ACCENT) {
  const colour = parse(accent);
  // Raising the brightness first keeps a dark colour from turning grey on its way to white.
  const peak = Math.max(...colour, 1);
  const bright = colour.map((part) => Math.round((part * Math.max(peak, 190)) / peak));
  return {
    brand: accent,
    'accent-light': shade(colour, BLACK, parse(DARKEST_LIGHT), 4.8),
    'accent-dark': shade(bright, WHITE, parse(LIGHTEST_DARK), 7),
    'band-light': shade(colour, BLACK, WHITE, 11.5),
    'band-dark': shade(colour, BLACK, WHITE, 14.5),
  };
}
