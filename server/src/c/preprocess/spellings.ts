/** One string for each distinct word of a file, found without allocating. */

/** A word whose place is taken this many times over is not shared, so crafted collisions cost nothing. */
const MAX_PROBES = 8;
const CHARACTERS_PER_SLOT = 8;

export class Spellings {
  private readonly hashes: Int32Array;
  private readonly words: (string | undefined)[];
  private readonly mask: number;

  constructor(private readonly text: string) {
    const size = 2 ** Math.ceil(Math.log2(text.length / CHARACTERS_PER_SLOT + 4));
    this.hashes = new Int32Array(size);
    this.words = new Array<string | undefined>(size);
    this.mask = size - 1;
  }

  get(start: number, end: number, hash: number): string {
    const home = Math.imul(hash, 0x9e3779b1) >>> 8;
    for (let probe = 0; probe < MAX_PROBES; probe++) {
      const slot = (home + probe) & this.mask;
      const word = this.words[slot];
      if (word === undefined) {
        this.hashes[slot] = hash;
        return (this.words[slot] = detached(this.text.slice(start, end)));
      }
      if (this.hashes[slot] === hash && this.isAt(word, start, end)) return word;
    }
    return detached(this.text.slice(start, end));
  }

  private isAt(word: string, start: number, end: number): boolean {
    if (word.length !== end - start) return false;
    for (let index = 0; index < word.length; index++) {
      if (word.charCodeAt(index) !== this.text.charCodeAt(start + index)) return false;
    }
    return true;
  }
}

/**
 * In V8 a slice keeps its whole source alive, so cached names would hold on to every version of an edited file.
 * A property key is a copy, and is compared with other keys and with literals by address.
 */
export function detached(slice: string): string {
  const holder = Object.create(null) as Record<string, true>;
  holder[slice] = true;
  return Object.keys(holder)[0];
}
