/** The reading position in one file of the include stack. */
import type { InsertedDirective } from '../sources';
import type { LexedFile } from './lexed-file';
import type { DirectiveComment } from './lexer';
import type { PpToken } from './pp-token';

export interface Conditional {
  readonly opening: PpToken;
  /** One of its groups has been taken. */
  taken: boolean;
  inElse: boolean;
}

export class OpenFile {
  readonly tokens: readonly PpToken[];
  index = 0;
  readonly conditionals: Conditional[] = [];
  /** What `#line` has made of `__FILE__`, and adds to `__LINE__`. */
  presumedName: string;
  lineShift = 0;
  private readonly comments: readonly DirectiveComment[];
  private commentsPassed = 0;

  constructor(
    readonly file: LexedFile,
    readonly nextFolder: number,
    inserted: readonly InsertedDirective[],
  ) {
    this.tokens = file.lexed.tokens;
    this.presumedName = file.path;
    const added = inserted
      .filter((directive) => directive.file === file.path)
      .flatMap(({ line, text }) => file.commentAbove(line, `driftbound: ${text}`) ?? []);
    const { comments } = file.lexed;
    this.comments = added.length === 0 ? comments : [...comments, ...added].sort((a, b) => a.position - b.position);
  }

  /** The index of the first token after the next directive comment, or of the file's end. */
  get nextStop(): number {
    return this.commentsPassed < this.comments.length
      ? this.comments[this.commentsPassed].position
      : this.tokens.length;
  }

  /** The next directive comment, if no token comes before it. */
  takeComment(): DirectiveComment | null {
    const due = this.commentsPassed < this.comments.length && this.nextStop <= this.index;
    return due ? this.comments[this.commentsPassed++] : null;
  }

  /** Passes over tokens and comments alike, as for a group that is not taken. */
  skipTo(index: number): void {
    this.index = index;
    while (this.takeComment());
  }
}
