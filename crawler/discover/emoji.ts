import emoji from 'markdown-it-emoji/lib/data/full.mjs';

/** Names side by side, but not the middle of `std::link::Path` or `12:100:5`. */
const NAMES = /(?<![\w:])(?::[\w+-]+:)+(?![\w:])/g;

const emojiNamed = (name: string) => (Object.hasOwn(emoji, name) ? emoji[name] : undefined);

/** GitHub's API gives `:ocean:` where its pages show a wave. */
export function withEmoji(text: string): string {
  return text.replace(NAMES, (run) =>
    run.replace(/:([^:]+):/g, (whole, name: string) => emojiNamed(name) ?? whole),
  );
}
