import { Repository } from '../repository.js';
import { loadClone } from './clone.js';
import { isoSeconds } from './objects.js';

const FIRST_CREATED = Date.parse('2020-01-01T00:00:00Z');

/** A repository as GitHub holds it. Tests may change any field; `rename` changes the name. */
class Hosted {
  description = null;
  topics = [];
  /** An SPDX id. */
  license = null;
  homepage = null;
  stars = 0;
  archived = false;
  fork = false;
  visibility = 'public';
  /** 451 or 403: still listed, but unreadable. */
  blocked = undefined;
  /** Multiplies the server time of its git objects. */
  slowness = 1;
  /** Its GitHub releases, oldest first. */
  releases = [];
  #edits = 0;

  /** Makes or edits the GitHub release of a tag: `{ notes, draft, assets: { name: bytes } }`. */
  publish(tag, fields = {}) {
    const release = this.releases.find((one) => one.tag === tag) ?? { tag };
    if (!this.releases.includes(release)) this.releases.push(release);
    Object.assign(release, fields, { updatedAt: isoSeconds(FIRST_CREATED + ++this.#edits * 1000) });
  }

  get fullName() {
    return `${this.owner.login}/${this.name}`;
  }
}

/** The owners and repositories that exist. Names match in any case, as on GitHub. */
export class World {
  #owners = new Map();
  #byName = new Map();
  #formerNames = new Map();
  #created = 0;

  /** Makes an owner, or changes its type. Set its `hasAllowList` to shut every token out. */
  owner(login, { type } = {}) {
    const owner = this.findOwner(login) ?? { login, id: this.#owners.size + 1 };
    owner.type = type ?? owner.type ?? 'Organization';
    this.#owners.set(login.toLowerCase(), owner);
    return owner;
  }

  /** `git` is a Repository, read anew at each request, or the path of a clone. */
  add(fullName, git = new Repository(), fields = {}) {
    const serial = ++this.#created;
    const given = Object.entries(fields).filter(([, value]) => value !== undefined);
    const hosted = Object.assign(new Hosted(), {
      id: 1000 + serial,
      createdAt: FIRST_CREATED + serial * 1000,
      git: typeof git === 'string' ? loadClone(git) : git,
      ...Object.fromEntries(given),
    });
    return this.#place(hosted, fullName);
  }

  /** Renames or transfers. The old name redirects until another repository takes it. */
  rename(from, to) {
    const hosted = this.#take(from);
    this.#formerNames.set(from.toLowerCase(), hosted);
    return this.#place(hosted, to);
  }

  /** Gives the record, so that `add(name, record.git, { id: record.id })` can restore it. */
  remove(fullName) {
    const hosted = this.#take(fullName);
    for (const [name, target] of this.#formerNames) {
      if (target === hosted) this.#formerNames.delete(name);
    }
    return hosted;
  }

  findOwner(login) {
    return this.#owners.get(login.toLowerCase());
  }

  /** Follows renames. Without a token, only public repositories exist. */
  find(fullName, authorized = true) {
    const key = fullName.toLowerCase();
    const hosted = this.#byName.get(key) ?? this.#formerNames.get(key);
    return authorized || hosted?.visibility === 'public' ? hosted : undefined;
  }

  findById(id, authorized = true) {
    const hosted = [...this.#byName.values()].find((each) => String(each.id) === String(id));
    return hosted && this.find(hosted.fullName, authorized);
  }

  /** Oldest first. */
  repositoriesOf(owner) {
    return [...this.#byName.values()]
      .filter((hosted) => hosted.owner === owner)
      .sort((a, b) => a.createdAt - b.createdAt);
  }

  #place(hosted, fullName) {
    const key = fullName.toLowerCase();
    if (this.#byName.has(key)) throw new Error(`${fullName} exists already`);
    const [login, name] = fullName.split('/');
    this.#formerNames.delete(key);
    this.#byName.set(key, Object.assign(hosted, { owner: this.owner(login), name }));
    return hosted;
  }

  #take(fullName) {
    const hosted = this.#byName.get(fullName.toLowerCase());
    if (!hosted) throw new Error(`${fullName} does not exist`);
    this.#byName.delete(fullName.toLowerCase());
    return hosted;
  }
}

export const isFormerName = (hosted, fullName) =>
  hosted.fullName.toLowerCase() !== fullName.toLowerCase();

export const byName = (a, b) => (a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1);
