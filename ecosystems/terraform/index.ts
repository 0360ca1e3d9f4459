import type { Entry } from '../../registry/snapshot.js';
import type { Ecosystem, ManifestFormat } from '../contract.js';
import { NOT_READ } from '../shared/manifest.js';

const USUAL_FOLDER = /^(?:\..*|modules|wrappers|examples?|docs?|tests?|templates|files|scripts)$/;
const USUAL_FILE = /^\.|^[^.]*$|\.(?:tf\w*|hcl|tpl|md|txt|json|ya?ml|toml|sh|png|svg)$/i;

const isUsual = ({ kind, name }: Entry) =>
  (kind === 'folder' ? USUAL_FOLDER : USUAL_FILE).test(name);

const configuration: ManifestFormat = {
  file: '*.tf',
  declaresName: false,
  // Beside other code it only deploys that, unless it has a module's inputs and outputs.
  async read(text, _stem, files) {
    const entries = await files.list('');
    const standard = entries.filter(({ name }) => /^(?:variables|outputs)\.tf$/.test(name));
    const hasBlock = (kind: string) => new RegExp(`^${kind} "`, 'm').test(text);
    const isModule = standard.length === 2 || (hasBlock('variable') && hasBlock('output'));
    return (isModule && !hasBlock('provider')) || entries.every(isUsual) ? NOT_READ : null;
  },
};

export const terraform: Ecosystem = {
  id: 'terraform',
  title: 'Terraform',
  readerVersion: 2,
  manifests: [configuration],
  workspaces: { isMember: (directory) => directory.startsWith('modules/') },
};
