import type { Ecosystem } from '../contract.js';
import { NOT_READ } from '../shared/manifest.js';
import { spellMavenVersion } from '../shared/maven-versions.js';

const FILES = ['build.gradle.kts', 'build.gradle', 'settings.gradle.kts', 'settings.gradle'];

export const gradle: Ecosystem = {
  id: 'gradle',
  title: 'Gradle',
  readerVersion: 2,
  manifests: FILES.map((file) => ({ file, declaresName: false, read: () => NOT_READ })),
  versions: { spell: spellMavenVersion },
  // Elsewhere a build script is a part of something else, such as a plugin's android/.
  workspaces: { isMember: (_directory, root) => root !== undefined },
};
