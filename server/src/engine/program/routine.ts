/** What can be told of a function from its body alone. It lives for as long as the body is unchanged. */
import type { Block, Body, Call, Expression, Place } from '../../ir/code';
import { libmFunction } from '../../numeric/libm';
import { ADDRESSED, localBase, MemoryObject } from '../memory/objects';
import type { Counter } from '../loops/trips';
import { orderOf, type Element, type Loop } from './order';
import { rootOf, walkBlock, withoutConversions } from './walk';

export class Routine {
  /** Expressions and statements: a measure of what one run through it costs. */
  size = 0;
  ticks = false;
  hasEndlessLoop = false;
  /** Writes to something other than its own locals. */
  hasEffects = false;
  /** Holds code that was not understood. */
  clobbers = false;
  readonly globals = new Set<string>();
  /** With the number of calls to each. */
  readonly callees = new Map<string, number>();
  /** The number of arguments of each call through a pointer. */
  readonly indirectCalls: number[] = [];
  readonly addressedFunctions: string[] = [];
  readonly addressedGlobals: string[] = [];
  readonly addressedLocals: number[] = [];
  /** Functions that it hands to another, which may call them back. */
  readonly handedOver: { readonly to: string; readonly key: string }[] = [];
  /** How many operations of each block can fail. */
  readonly checks: readonly number[];
  /** Filled on first use. */
  readonly counters = new Map<Loop, readonly Counter[]>();
  private ordered: readonly Element[] | null = null;
  private readonly objects: MemoryObject[][] = [];

  constructor(
    readonly key: string,
    readonly body: Body,
  ) {
    this.checks = body.blocks.map((block) => this.survey(block));
    const cycles = body.blocks.some(({ end }, index) =>
      end.kind === 'jump' ? end.target <= index : end.kind === 'branch' && Math.min(end.ifTrue, end.ifFalse) <= index,
    );
    const endless = (element: Element): boolean =>
      typeof element !== 'number' &&
      (!element.hasExit || body.blocks[element.head].loop?.endless === true || element.body.some(endless));
    this.hasEndlessLoop = cycles && this.order.some(endless);
  }

  get order(): readonly Element[] {
    return (this.ordered ??= orderOf(this.body));
  }

  /** Each depth of a recursion has locals of its own. After them comes, for each parameter, what it may point to. */
  locals(depth: number): readonly MemoryObject[] {
    const { key, body } = this;
    if (depth in this.objects) return this.objects[depth];
    const objects = [
      ...body.locals.map(
        ({ name, layout, site }, index) =>
          new MemoryObject(localBase(key, depth, index), name, layout, {
            kind: 'local',
            exposure: this.addressedLocals.includes(index) ? ADDRESSED : 0,
            declared: { function: key, site },
          }),
      ),
      ...body.locals.slice(0, body.parameterCount).map(
        ({ name, layout, pointee, pointeeInputs, site }, index) =>
          new MemoryObject(localBase(key, depth, body.locals.length + index), name, pointee ?? layout, {
            kind: 'pointee',
            exposure: ADDRESSED,
            declared: { function: key, site },
            inputs: pointeeInputs,
          }),
      ),
    ];
    body.locals.forEach(
      ({ extent }, index) => (objects[index].extent = extent === undefined ? null : objects[extent].only),
    );
    return (this.objects[depth] = objects);
  }

  private survey(block: Block): number {
    let checks = block.end.kind === 'fail' ? 1 : 0;
    walkBlock(block, {
      expression: (expression) => {
        this.size++;
        if (canFail(expression)) checks++;
        if (expression.kind === 'function') this.addressedFunctions.push(expression.key);
        if (expression.kind === 'address') this.noteAddress(rootOf(expression.place));
      },
      place: (place) => {
        if (place.kind === 'global') this.globals.add(place.key);
        if (place.kind === 'deref' || (place.kind === 'element' && place.index.kind !== 'integer')) checks++;
      },
    });
    this.size += block.statements.length;
    for (const statement of block.statements) {
      if (statement.kind === 'tick') this.ticks = true;
      if (statement.kind === 'opaque') this.clobbers = true;
      if ((statement.kind === 'assign' || statement.kind === 'copy') && rootOf(statement.target).kind !== 'local')
        this.hasEffects = true;
      if (statement.kind === 'call' && this.noteCall(statement)) checks++;
    }
    return checks;
  }

  private noteAddress(root: Place): void {
    if (root.kind === 'global') this.addressedGlobals.push(root.key);
    if (root.kind === 'local' && !this.addressedLocals.includes(root.index)) this.addressedLocals.push(root.index);
  }

  /** True if the call itself can fail. */
  private noteCall(call: Call): boolean {
    if (call.callee.kind !== 'function') return this.indirectCalls.push(call.arguments.length) > 0;
    this.callees.set(call.callee.key, (this.callees.get(call.callee.key) ?? 0) + 1);
    for (const argument of call.arguments) {
      const value = argument.kind === 'scalar' ? withoutConversions(argument.value) : null;
      if (value?.kind === 'function') this.handedOver.push({ to: call.callee.key, key: value.key });
    }
    return libmFunction(call.callee.key) !== null;
  }
}

function canFail(expression: Expression): boolean {
  const { type } = expression;
  const signed = type.kind === 'int' && type.signed;
  switch (expression.kind) {
    case 'arithmetic':
      return (
        type.kind === 'float' ||
        ['/', '%', '<<', '>>'].includes(expression.operator) ||
        (signed && '+-*'.includes(expression.operator))
      );
    case 'negate':
      return signed;
    case 'convert':
      return (
        expression.operand.type.kind === 'float' && (type.kind === 'int' || type.bits < expression.operand.type.bits)
      );
    default:
      return false;
  }
}
