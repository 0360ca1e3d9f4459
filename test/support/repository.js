import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';

const FIRST_SECOND = Date.parse('2025-01-01T00:00:00Z') / 1000;

/** Stands for a symbolic link among the files of a commit. */
export const link = (target) => ({ mode: '120000', content: target });

/**
 * A real git repository, built in memory because starting git for each commit would make the tests
 * slow. Its ids are git's own, and `writeTo` makes a bare repository of it.
 */
export class Repository {
  /** id -> { type, bytes } */
  objects = new Map();
  /** full ref name -> id */
  refs = new Map();
  branch = 'main';
  #days = 0;

  /** `{ tag: files }` gives one commit and one lightweight tag each. */
  static of(releases) {
    const repository = new Repository();
    for (const [tag, files] of Object.entries(releases)) repository.release(tag, files);
    return repository;
  }

  get head() {
    return this.refs.get(`refs/heads/${this.branch}`);
  }

  store(type, content) {
    const bytes = Buffer.from(content);
    const id = createHash('sha1').update(`${type} ${bytes.length}\0`).update(bytes).digest('hex');
    this.objects.set(id, { type, bytes });
    return id;
  }

  #tree(files) {
    const entries = new Map();
    const folders = new Map();
    for (const [path, file] of Object.entries(files)) {
      const [name, ...rest] = path.split('/');
      if (rest.length > 0) {
        if (!folders.has(name)) folders.set(name, {});
        folders.get(name)[rest.join('/')] = file;
      } else if (file.tree) {
        entries.set(`${name}/`, [`40000 ${name}\0`, file.tree]);
      } else {
        const { mode, content } = file.mode ? file : { mode: '100644', content: file };
        entries.set(name, [`${mode} ${name}\0`, this.store('blob', content)]);
      }
    }
    for (const [name, inner] of folders)
      entries.set(`${name}/`, [`40000 ${name}\0`, this.#tree(inner)]);
    const sorted = [...entries].sort(([a], [b]) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
    const parts = sorted.flatMap(([, [head, id]]) => [Buffer.from(head), Buffer.from(id, 'hex')]);
    return this.store('tree', Buffer.concat(parts));
  }

  /** Stands for a folder among the files of many commits, and is hashed only once. */
  folder(files) {
    return { tree: this.#tree(files) };
  }

  #signature(date) {
    const second = date ? Date.parse(date) / 1000 : FIRST_SECOND + 86_400 * this.#days++;
    return `Test <test@example.org> ${second} +0000`;
  }

  /** Commits exactly these files on the default branch. Each commit is a day after the last. */
  commit(files = {}, { date, parent = this.head } = {}) {
    const signature = this.#signature(date);
    const header = `tree ${this.#tree(files)}\n${parent ? `parent ${parent}\n` : ''}`;
    const id = this.store(
      'commit',
      `${header}author ${signature}\ncommitter ${signature}\n\nChange\n`,
    );
    this.refs.set(`refs/heads/${this.branch}`, id);
    return id;
  }

  /** Creates or moves a tag, and gives the id that its ref holds. */
  tag(name, target = this.head, { annotated = false, date, message = 'Release' } = {}) {
    const header = `object ${target}\ntype ${this.objects.get(target).type}\ntag ${name}\n`;
    const id = annotated
      ? this.store('tag', `${header}tagger ${this.#signature(date)}\n\n${message}\n`)
      : target;
    this.refs.set(`refs/tags/${name}`, id);
    return id;
  }

  /** Commits and tags, and gives the commit. */
  release(name, files = {}, options = {}) {
    const commit = this.commit(files, options);
    this.tag(name, commit, options);
    return commit;
  }

  deleteTag(name) {
    this.refs.delete(`refs/tags/${name}`);
  }

  /** Writes a bare repository, or brings one that it wrote before up to date. */
  writeTo(path) {
    for (const folder of ['refs', 'objects']) mkdirSync(join(path, folder), { recursive: true });
    for (const [id, { type, bytes }] of this.objects) {
      const folder = join(path, 'objects', id.slice(0, 2));
      if (existsSync(join(folder, id.slice(2)))) continue;
      mkdirSync(folder, { recursive: true });
      const object = Buffer.concat([Buffer.from(`${type} ${bytes.length}\0`), bytes]);
      writeFileSync(join(folder, id.slice(2)), deflateSync(object));
    }
    const replace = (name, text) => {
      writeFileSync(join(path, 'draft'), text);
      renameSync(join(path, 'draft'), join(path, name));
    };
    replace('packed-refs', [...this.refs].map(([ref, id]) => `${id} ${ref}\n`).join(''));
    replace('HEAD', `ref: refs/heads/${this.branch}\n`);
    replace('config', '[core]\n\tbare = true\n[uploadpack]\n\tallowAnySHA1InWant = true\n');
    return path;
  }
}
