/** Which programs the open documents make up, and which of them a change puts out of date. */
import { Analyser } from '../../analysis/api';
import { pathKey } from '../../project/paths';
import { FileSystem, loadForDocument, type LoadedProject } from '../../project/project';
import type { DocumentText, Scope } from '../messages';
import type { Splice } from '../moves';
import { isHeader, Program, programKey, type Document } from './program';

/** Editors call every `.h` file C++, so only its text tells. */
const CPLUSPLUS = /^[ \t]*(template\s*<|namespace\s+\w|class\s+\w+\s*[:{]|#\s*include\s*<\w+>)/m;

function reasonToSkip({ scope, languageId, text }: Document): string | null {
  if (scope?.settings.enable === false) return 'The setting driftbound.enable is off for this folder.';
  return languageId === 'cpp' && CPLUSPLUS.test(text) && !text.includes('__cplusplus') ? 'This header is C++.' : null;
}

function mostAttended(documents: readonly Document[]): Document | undefined {
  return documents.toSorted((a, b) => b.attention - a.attention).at(0);
}

export class Programs {
  private readonly files = new FileSystem();
  private readonly byPath = new Map<string, Document>();
  /** The last program to lose its documents keeps its cache: going from tab to tab often closes one first. */
  private spare: Program | null = null;
  private attention = 0;

  get documents(): Document[] {
    return [...this.byPath.values()];
  }

  get all(): Program[] {
    return [...new Set(this.documents.flatMap((each) => each.program ?? []))];
  }

  document(path: string): Document | undefined {
    return this.byPath.get(pathKey(path));
  }

  members(program: Program): Document[] {
    return this.documents.filter((each) => each.program === program);
  }

  /** The program to work on first, of those that are `wanted`. */
  mostUrgent(wanted: (program: Program) => boolean): Program | null {
    return mostAttended(this.documents.filter(({ program }) => program && wanted(program)))?.program ?? null;
  }

  open(text: DocumentText): void {
    const state = { scope: null, off: null, program: null, attention: ++this.attention, openedAt: performance.now() };
    this.byPath.set(pathKey(text.path), { ...text, ...state });
    this.files.setOverlay(text.path, text.text);
    // To open a file that was analysed as it is changes nothing.
    this.invalidate(text.path, (program) => program.result?.textOf(text.path) !== text.text);
  }

  configure(document: Document, scope: Scope): void {
    const inputs = (of: Scope) => JSON.stringify([of.folder, of.settings.includePaths, of.settings.defines]);
    if (document.program && document.scope && inputs(document.scope) !== inputs(scope)) document.program.stale = true;
    document.scope = scope;
    document.off = reasonToSkip(document);
    if (document.off) this.leave(document);
  }

  edit(document: Document, version: number, splices: readonly Splice[]): void {
    for (const { from, to, text } of splices)
      document.text = document.text.slice(0, from) + text + document.text.slice(to);
    document.version = version;
    document.attention = ++this.attention;
    this.files.setOverlay(document.path, document.text);
    const moves = splices.map((each) => each.move);
    for (const { result } of this.all) if (result?.host.dependsOn(document.path)) result.follow(document.path, moves);
    this.invalidate(document.path);
  }

  close(document: Document): void {
    this.leave(document);
    this.byPath.delete(pathKey(document.path));
    this.files.removeOverlay(document.path);
    const saved = this.files.read(document.path);
    this.invalidate(document.path, () => saved.kind !== 'text' || saved.text !== document.text);
  }

  /** Returns whether any program is affected. */
  diskChanged(changed: readonly string[], createdOrDeleted: readonly string[]): boolean {
    if (createdOrDeleted.length > 0) this.files.forgetListings();
    // An open document's buffer wins over the disk.
    const paths = [...changed.filter((each) => !this.document(each)), ...createdOrDeleted];
    return paths.filter((path) => this.invalidate(path)).length > 0;
  }

  rescan(): void {
    this.files.forgetListings();
    for (const program of this.all) program.stale = true;
  }

  /** Gives each document that is ready a program. Headers come last, since they may join another's. */
  place(): void {
    const ready = this.documents.filter((each) => each.scope && !each.off);
    const sources = ready.filter((each) => !isHeader(each));
    for (const source of sources) source.program ??= this.programFor(source);
    for (const header of ready.filter(isHeader)) {
      const includers = sources.flatMap(({ program }) =>
        typeof program?.result?.textOf(header.path) === 'string' ? program : [],
      );
      if (includers.some((each) => each === header.program)) continue;
      if (includers.length > 0) header.program = includers[0];
      else if (header.program?.key !== pathKey(header.path)) header.program = this.programFor(header);
    }
  }

  /** Reads the project afresh. Null if its documents turn out to belong elsewhere, and must be placed again. */
  load(program: Program): LoadedProject | null {
    const members = this.members(program);
    const sources = members.filter((each) => !isHeader(each));
    const leader = mostAttended(sources) ?? members[0];
    const loaded = this.loadFor(leader);
    // Being one of its sources settles it, which spares a search of the folders for each open file.
    const units = new Set(loaded.project.units.map((unit) => pathKey(unit.file)));
    const belongs = (each: Document) => units.has(pathKey(each.path)) || programKey(this.loadFor(each)) === program.key;
    const strays = programKey(loaded) === program.key ? sources.filter((each) => !belongs(each)) : [leader];
    for (const stray of strays) this.leave(stray);
    return strays.length > 0 ? null : loaded;
  }

  private loadFor({ path, scope }: Document): LoadedProject {
    return loadForDocument(this.files, path, scope?.folder ?? null, scope?.settings);
  }

  private programFor(document: Document): Program {
    const key = programKey(this.loadFor(document));
    const open = this.all.find((each) => each.key === key);
    if (open && open.result?.textOf(document.path) !== document.text) open.stale = true;
    return open ?? new Program(key, this.spare?.key === key ? this.spare.analyser : new Analyser());
  }

  private leave(document: Document): void {
    const { program } = document;
    document.program = null;
    if (program && !this.members(program).some((each) => !isHeader(each))) this.spare = program;
  }

  private invalidate(path: string, differs: (program: Program) => boolean = () => true): boolean {
    const affected = this.all.filter((program) => program.host?.dependsOn(path) && differs(program));
    for (const program of affected) program.stale = true;
    return affected.length > 0;
  }
}
