/** Runs one statement on a state, in place. */
import type { Statement } from '../../ir/code';
import { sameType } from '../../terms/builder';
import { observe } from '../findings/observations';
import { clobber, noteUpdate, storeCell, write } from '../memory/access';
import { zeroOf } from '../memory/bit-patterns';
import { ADDRESSED, GLOBAL } from '../memory/objects';
import { contentsOf, exactly, writeRange } from '../memory/ranges-of-bytes';
import { reachOf } from '../memory/reach';
import type { State } from '../memory/state';
import { call } from './calls';
import { tick } from './clock';
import { addressOf, evaluate } from './expressions';
import type { Frame } from './frame';

export function execute(frame: Frame, state: State, statement: Statement): void {
  frame.steps++;
  switch (statement.kind) {
    case 'assign':
      return assign(frame, state, statement);
    case 'copy': {
      const { bits } = statement.layout;
      const source = reachOf(frame, state, addressOf(frame, state, statement.source), bits, false);
      const target = reachOf(frame, state, addressOf(frame, state, statement.target), bits, true);
      return writeRange(
        frame,
        state,
        target,
        exactly(bits),
        contentsOf(frame, state, source, statement),
        statement.site,
      );
    }
    case 'declare':
      return declare(frame, state, statement);
    case 'evaluate':
      return void evaluate(frame, state, statement.value);
    case 'call':
      return call(frame, state, statement);
    case 'tick':
      return tick(frame, state);
    case 'trust':
      return frame.log.assume(frame.at(statement.site), statement.message);
    case 'opaque':
      clobber(frame, state, GLOBAL | ADDRESSED);
      for (const local of frame.activation.locals) frame.cells.forget(state, local);
  }
}

function assign(frame: Frame, state: State, { target, value, site }: Extract<Statement, { kind: 'assign' }>): void {
  const { type } = value;
  const term = evaluate(frame, state, value);
  const plain = target.kind === 'local' ? frame.activation.locals[target.index] : null;
  if (plain?.only && plain.exposure === 0 && sameType(plain.only.type, type)) {
    frame.cells.store(state, plain.only, term);
    noteUpdate(frame, plain.only, term, site);
  } else write(frame, state, reachOf(frame, state, addressOf(frame, state, target), type.bits, true), term, type, site);
  if (frame.observed !== null) observe(frame, state, site, term, type);
}

function declare(frame: Frame, state: State, { local, zeroed }: Extract<Statement, { kind: 'declare' }>): void {
  const object = frame.activation.locals[local];
  frame.cells.forget(state, object);
  if (!zeroed && (object.exposure === 0 || frame.scopes.length === 0)) return;
  for (const { cell } of object.piecesIn(0, object.layout.bits)) {
    frame.steps++;
    if (zeroed) storeCell(frame, state, cell, frame.builder.opaque(cell.type, zeroOf(cell.type)), true);
    else for (const scope of frame.scopes) scope.noteWrite(cell, null);
  }
}
