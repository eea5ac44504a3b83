/** The disk, under the editor's unsaved buffers. */
import {
  closeSync,
  constants,
  type Dirent,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { BoundedCache } from '../c/preprocess/bounded-cache';
import type { ReadResult } from '../c/sources';
import { decode } from './decode';
import { pathKey } from './paths';

/** A program of 379,000 lines has 11 MB, and the largest vendor headers about as much. */
const MAX_FILE_BYTES = 64 * 2 ** 20;
const MAX_CACHED_BYTES = 128 * 2 ** 20;
/** Some file systems keep time this coarsely, so a file read sooner after a write may change with no new stamp. */
const STAMP_RESOLUTION_MS = 2000;
/** One walk looks at no more than this, so that a file in a home folder does not start a search of the disk. */
const MAX_WALKED_FOLDERS = 10_000;
const MAX_WALKED_FILES = 200_000;

const MISSING: ReadResult = { kind: 'missing' };
const TOO_LARGE: ReadResult = { kind: 'unreadable', reason: `it is larger than ${MAX_FILE_BYTES / 2 ** 20} MB` };

export interface Tree {
  /** Shallowest first, and then by name. */
  readonly files: readonly string[];
  /** The same files, by their names in lower case. */
  readonly byName: ReadonlyMap<string, readonly string[]>;
  /** False if the walk met its limit. */
  readonly complete: boolean;
}

interface Listing {
  readonly files: readonly string[];
  readonly folders: readonly string[];
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Never blocks and never reads past `size`, even if the path is a kernel file or has just become a pipe. */
function readBytes(path: string, size: number): Buffer {
  const bytes = Buffer.allocUnsafe(size);
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    let length = 0;
    for (let count = 1; count > 0 && length < size; length += count)
      count = readSync(descriptor, bytes, length, size - length, length);
    return bytes.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}

function readText(path: string, size: number): ReadResult {
  try {
    const text = decode(readBytes(path, size));
    return text === null ? { kind: 'unreadable', reason: 'it is a binary file' } : { kind: 'text', text };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    return {
      kind: 'unreadable',
      reason: code === 'EACCES' || code === 'EPERM' ? 'permission is denied' : (code ?? message),
    };
  }
}

/** Hidden folders and `node_modules` are left out, and links to folders are not followed. */
function list(folder: string): Listing {
  let entries: Dirent[];
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch {
    entries = [];
  }
  const visible = entries.filter(({ name }) => !name.startsWith('.') && name !== 'node_modules');
  const names = (folders: boolean) =>
    visible
      .filter((entry) => entry.isDirectory() === folders)
      .map(({ name }) => name)
      .sort();
  return { files: names(false), folders: names(true) };
}

/** Keep one for the life of the process. Paths are absolute. */
export class FileSystem {
  private readonly overlays = new Map<string, string>();
  private readonly texts = new BoundedCache<{ readonly stamp: string | null; readonly content: ReadResult }>(
    MAX_CACHED_BYTES,
  );
  private readonly listings = new Map<string, Listing>();
  private readonly trees = new Map<string, Tree>();
  private readonly parsed = new WeakMap<ReadResult, unknown>();

  /** An untitled buffer may use any path that is not on the disk. */
  setOverlay(path: string, text: string): void {
    // Not every editor reports new files, but a new file is usually opened.
    const isNew =
      !this.overlays.has(pathKey(path)) && this.listings.get(dirname(path))?.files.includes(basename(path)) === false;
    if (isNew) this.forgetListings();
    this.overlays.set(pathKey(path), text);
  }

  removeOverlay(path: string): void {
    this.overlays.delete(pathKey(path));
  }

  /** Call when a file is created or deleted. Changes of content are noticed without it. */
  forgetListings(): void {
    this.listings.clear();
    this.trees.clear();
  }

  read(path: string): ReadResult {
    const overlay = this.overlays.get(pathKey(path));
    if (overlay !== undefined) return overlay.length > MAX_FILE_BYTES ? TOO_LARGE : { kind: 'text', text: overlay };
    const stats = statOf(path);
    if (!stats || stats.isDirectory()) return MISSING;
    if (!stats.isFile()) return { kind: 'unreadable', reason: 'it is a device, a pipe or a socket' };
    if (stats.size > MAX_FILE_BYTES) return TOO_LARGE;
    const stamp = [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join();
    const cached = this.texts.get(path);
    if (cached?.stamp === stamp) return cached.content;
    const content = readText(path, stats.size);
    const settled = Date.now() - stats.ctimeMs > STAMP_RESOLUTION_MS;
    this.texts.set(path, { stamp: settled ? stamp : null, content }, stats.size);
    return content;
  }

  /** Calls `parse` once for as long as a file stays unchanged on the disk. A file has one kind of parser. */
  parseOnce<Parsed>(content: ReadResult, parse: () => Parsed): Parsed {
    if (!this.parsed.has(content)) this.parsed.set(content, parse());
    return this.parsed.get(content) as Parsed;
  }

  exists(path: string): boolean {
    return this.overlays.has(pathKey(path)) || statOf(path) !== undefined;
  }

  isFolder(path: string): boolean {
    return statOf(path)?.isDirectory() ?? false;
  }

  /** With links resolved, where the file exists. */
  realPath(path: string): string {
    return statOf(path) ? realpathSync.native(path) : path;
  }

  listing(folder: string): Listing {
    let listing = this.listings.get(folder);
    if (!listing) this.listings.set(folder, (listing = list(folder)));
    return listing;
  }

  tree(root: string): Tree {
    let tree = this.trees.get(root);
    if (!tree) this.trees.set(root, (tree = this.walk(root)));
    return tree;
  }

  private walk(root: string): Tree {
    const files: string[] = [];
    const byName = new Map<string, string[]>();
    const queue = [root];
    let walked = 0;
    for (; walked < Math.min(queue.length, MAX_WALKED_FOLDERS) && files.length < MAX_WALKED_FILES; walked++) {
      const listing = this.listing(queue[walked]);
      for (const name of listing.folders) queue.push(join(queue[walked], name));
      for (const name of listing.files) {
        const path = join(queue[walked], name);
        const namesakes = byName.get(name.toLowerCase());
        if (namesakes) namesakes.push(path);
        else byName.set(name.toLowerCase(), [path]);
        files.push(path);
      }
    }
    return { files, byName, complete: walked === queue.length };
  }
}
