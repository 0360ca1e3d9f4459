import test from 'ava';
import { findInstallObstacle } from '../../dist/transport/index.js';

/** `a -> b` is a link, and anything else a file. */
const entryOf = (text) => {
  const [path, linkTarget] = text.split(' -> ');
  return { path, linkTarget };
};

for (const [files, expected] of [
  [['a/b', 'a/up -> ../c', 'c', 'self -> .', 'deep -> self/a/up'], null],
  [['a -> b', 'b -> a', 'c -> gone/too', 'd -> lib\\x'], null],
  [['tools/python -> /usr/bin/python3'], 'escaping-link tools/python'],
  [['a/é -> ../../x'], 'escaping-link a/é'],
  [['a/here -> ..', 'out -> a/here/..'], 'escaping-link out'],
  [['a -> .', 'b -> A/..'], 'escaping-link b'],
  [['a -> ..\\x'], 'escaping-link a'],
  [['a -> C:\\x'], 'escaping-link a'],
  [['hooks -> .git/hooks'], 'escaping-link hooks'],
  [['sub/.GIT/config'], 'unsafe-path sub/.GIT/config'],
  [['git~1/config'], 'unsafe-path git~1/config'],
  [['.g\u200cit/config'], 'unsafe-path .g\u200cit/config'],
  [['../x'], 'unsafe-path ../x'],
  [['a -> b', 'a/file'], 'duplicate-path a'],
  [['a', 'a'], 'duplicate-path a'],
]) {
  test(`${files.join(', ')}: ${expected ?? 'installable'}`, (t) => {
    const obstacle = findInstallObstacle(files.map(entryOf));
    t.is(obstacle && `${obstacle.kind} ${obstacle.path}`, expected);
  });
}
