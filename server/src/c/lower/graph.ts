/** Builds a function's blocks, locals and sites. */
import type { Block, Expression, Local, Statement, Terminator } from '../../ir/code';
import { NO_SITE, type SiteId } from '../../ir/source';
import type { Layout } from '../../ir/types';
import type { Range } from '../fault';
import { IMPLICIT, SiteTable, UNORDERED } from './sites';

/** Somewhere to jump to, which gets its block when the code there is reached. */
export class Target {
  block = -1;
  used = false;
}

type Exit =
  | { readonly kind: 'jump'; readonly target: Target }
  | { readonly kind: 'branch'; readonly condition: Expression; readonly ifTrue: Target; readonly ifFalse: Target }
  | Extract<Terminator, { kind: 'return' | 'stop' | 'fail' }>;

interface Draft {
  readonly statements: Statement[];
  exit: Exit;
  loop: Block['loop'];
  extent: Range | null;
}

export const RETURN = { kind: 'return' } as const;
export const STOP = { kind: 'stop' } as const;

function resolved(exit: Exit): Terminator {
  if (exit.kind === 'jump') return { kind: 'jump', target: exit.target.block };
  if (exit.kind !== 'branch') return exit;
  return { kind: 'branch', condition: exit.condition, ifTrue: exit.ifTrue.block, ifFalse: exit.ifFalse.block };
}

export class Graph {
  readonly locals: Local[] = [];
  private readonly drafts: Draft[] = [];
  private readonly sites: number[] = [];
  /** Null after a jump, until there is more code. */
  private current: Draft | null = null;

  /** Sites count tokens from `origin`. */
  constructor(private readonly origin: number) {
    this.open();
  }

  site({ first, last }: Range, implicit = false): SiteId {
    return this.sites.push(first - this.origin, last - this.origin, implicit ? IMPLICIT : 0) / 3 - 1;
  }

  get nextSite(): SiteId {
    return this.sites.length / 3;
  }

  markUnordered(first: SiteId, except: SiteId): void {
    for (let site = first; site < this.nextSite; site++) if (site !== except) this.sites[3 * site + 2] |= UNORDERED;
  }

  temporary(layout: Layout): number {
    return this.locals.push({ name: '', layout, site: NO_SITE }) - 1;
  }

  emit(statement: Statement): void {
    (this.current ?? this.open()).statements.push(statement);
  }

  /** Notes that a written statement starts here. */
  cover(at: Range): void {
    const draft = this.current ?? this.open();
    const { extent } = draft;
    draft.extent = extent ? { first: Math.min(extent.first, at.first), last: Math.max(extent.last, at.last) } : at;
  }

  end(exit: Exit): void {
    if (this.current) this.current.exit = exit;
    this.current = null;
  }

  jump(target: Target): void {
    target.used ||= this.current !== null;
    this.end({ kind: 'jump', target });
  }

  branch(condition: Expression, ifTrue: Target, ifFalse: Target): void {
    if (condition.kind === 'integer') return this.jump(condition.value === 0 ? ifFalse : ifTrue);
    ifTrue.used = ifFalse.used = true;
    if (!this.current) this.open();
    this.end({ kind: 'branch', condition, ifTrue, ifFalse });
  }

  /** Goes on at a target that only earlier code jumps to. */
  join(target: Target): void {
    if (target.used) this.start(target);
  }

  /** Goes on at a target that later code may jump to as well. */
  start(target: Target, loop?: Block['loop']): void {
    this.jump(target);
    target.block = this.drafts.length;
    this.open().loop = loop;
  }

  finish(): { blocks: Block[]; sites: SiteTable } {
    const blocks = this.drafts.map(({ statements, exit, loop, extent }): Block => {
      const [kept, end] = [statements.slice(), resolved(exit)];
      const block = extent ? { statements: kept, end, extent: this.site(extent, true) } : { statements: kept, end };
      return loop ? { ...block, loop } : block;
    });
    return { blocks, sites: new SiteTable(this.sites) };
  }

  private open(): Draft {
    this.current = { statements: [], exit: RETURN, loop: undefined, extent: null };
    this.drafts.push(this.current);
    return this.current;
  }
}
