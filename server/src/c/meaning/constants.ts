/** Evaluates what the language needs at compile time, as GCC does: signed results wrap, and floats round to nearest. */
import { Fault } from '../fault';
import { MAX_EXPRESSION_DEPTH } from '../limits';
import type { TypeSystem } from '../types/type-system';
import type { CType } from '../types/types';
import { integerToFloat, rounded } from './floats';
import { exactResult, holds, limitsOf, wrapped } from './integers';
import type { FunctionSymbol, StaticObject } from './symbols';
import type { Node, NodeOf } from './tree';

export interface Address {
  readonly base: StaticObject | FunctionSymbol;
  readonly bytes: bigint;
}

/** An integer or a plain address, a float, or an address within something that the linker places. */
export type Constant = bigint | number | Address;

function truthOf(constant: Constant): boolean {
  return constant !== 0n && constant !== 0;
}

function moved(address: Constant | null, bytes: bigint): Constant | null {
  if (address === null || typeof address === 'number') return null;
  return typeof address === 'bigint' ? address + bytes : { base: address.base, bytes: address.bytes + bytes };
}

function floatResult(operator: string, left: number, right: number): number {
  if (operator === '+') return left + right;
  if (operator === '-') return left - right;
  return operator === '*' ? left * right : left / right;
}

class Evaluator {
  private depth = 0;

  /** With `exact`, integers wrap only where a cast or `~` asks for it. */
  constructor(
    private readonly types: TypeSystem,
    private readonly exact = false,
  ) {}

  value(node: Node): Constant | null {
    if (++this.depth > MAX_EXPRESSION_DEPTH) throw tooDeep(node);
    const constant = this.compute(node);
    this.depth--;
    return constant;
  }

  address(node: Node): Constant | null {
    let bytes = 0n;
    for (; node.kind === 'member' || node.kind === 'element'; node = node.base) {
      if (node.kind === 'member') {
        bytes += BigInt(Math.floor(node.offset / 8));
      } else {
        const index = this.value(node.index);
        if (typeof index !== 'bigint') return null;
        bytes += index * BigInt(this.types.bitsOf(node.type) / 8);
      }
    }
    if (node.kind === 'deref') return moved(this.value(node.pointer), bytes);
    if (node.kind !== 'variable' && node.kind !== 'function') return null;
    return node.symbol.kind !== 'local' ? { base: node.symbol, bytes } : null;
  }

  private compute(node: Node): Constant | null {
    switch (node.kind) {
      case 'integer':
      case 'float':
        return node.value;
      case 'variable':
        return node.symbol.constant;
      case 'address':
        return this.address(node.operand);
      case 'convert':
        return node.implicit
          ? this.result(this.value(node.operand), node.type)
          : this.converted(this.value(node.operand), node.type);
      case 'negate':
      case 'complement':
      case 'not':
      case 'classify':
        return this.unary(node, this.value(node.operand));
      case 'and':
      case 'or': {
        const left = this.value(node.left);
        const decided = left === null || truthOf(left) === (node.kind === 'or') ? left : this.value(node.right);
        return decided === null ? null : BigInt(truthOf(decided));
      }
      case 'conditional': {
        const condition = this.value(node.condition);
        return condition === null ? null : this.value(truthOf(condition) ? node.ifTrue : node.ifFalse);
      }
      case 'arithmetic':
      case 'compare':
      case 'advance':
      case 'distance': {
        const left = this.value(node.left);
        const right = left === null ? null : this.value(node.right);
        return left === null || right === null ? null : this.binary(node, left, right);
      }
      default:
        return null;
    }
  }

  private result(constant: Constant | null, type: CType): Constant | null {
    return this.exact && typeof constant === 'bigint' && type.kind === 'int'
      ? constant
      : this.converted(constant, type);
  }

  private converted(constant: Constant | null, type: CType): Constant | null {
    if (constant === null || (type.kind !== 'int' && type.kind !== 'float' && type.kind !== 'pointer')) return null;
    if (typeof constant === 'object') {
      return type.kind !== 'float' && type.ir.bits >= this.types.target.pointerBits ? constant : null;
    }
    if (type.kind === 'float') {
      return typeof constant === 'number' ? rounded(constant, type.ir) : integerToFloat(constant, type.ir);
    }
    const { ir } = type.kind === 'int' ? type : this.types.size;
    if (typeof constant === 'bigint') return wrapped(constant, ir);
    const [least, most] = limitsOf(ir);
    const whole = Math.trunc(constant);
    return whole >= least && whole <= most ? BigInt(whole) : null;
  }

  private unary(node: NodeOf<'negate' | 'complement' | 'not' | 'classify'>, operand: Constant | null): Constant | null {
    if (operand === null || typeof operand === 'object') return null;
    if (node.kind === 'not') return BigInt(!truthOf(operand));
    if (node.kind === 'negate') return this.result(-operand, node.type);
    if (node.kind !== 'classify') return this.converted(~operand, node.type);
    const found = Number.isNaN(operand) ? 'nan' : Number.isFinite(operand) ? 'finite' : 'infinite';
    return BigInt(found === node.test);
  }

  private binary(
    node: NodeOf<'arithmetic' | 'compare' | 'advance' | 'distance'>,
    left: Constant,
    right: Constant,
  ): Constant | null {
    if (node.kind === 'advance') return typeof right === 'bigint' ? moved(left, right * BigInt(node.scale)) : null;
    if (typeof left === 'object' && typeof right === 'object' && left.base.key === right.base.key) {
      if (node.kind === 'arithmetic' && node.operator !== '-') return null;
      [left, right] = [left.bytes, right.bytes];
    }
    if (typeof left === 'object' || typeof right === 'object') return this.withAddress(node, left, right);
    if (node.kind === 'compare') return BigInt(holds(node.operator, left, right));
    if (node.kind !== 'arithmetic')
      return node.scale === 0 ? null : (BigInt(left) - BigInt(right)) / BigInt(node.scale);
    if (node.type.kind === 'int') {
      return this.result(exactResult(node.operator, BigInt(left), BigInt(right), node.type.ir), node.type);
    }
    return this.converted(floatResult(node.operator, Number(left), Number(right)), node.type);
  }

  private withAddress(node: Node, left: Constant, right: Constant): Constant | null {
    if (node.kind === 'compare' && right === 0n && (node.operator === '==' || node.operator === '!=')) {
      return BigInt(node.operator === '!=');
    }
    if (node.kind !== 'arithmetic') return null;
    if (node.operator === '+' && typeof left === 'bigint') return moved(right, left);
    if (typeof right !== 'bigint') return null;
    return node.operator === '+' ? moved(left, right) : node.operator === '-' ? moved(left, -right) : null;
  }
}

export function tooDeep(node: Node): Fault {
  return new Fault(node.at, `This expression is more than ${MAX_EXPRESSION_DEPTH} operations deep.`, 'limit');
}

/** Null if it is not a constant. */
export function evaluate(types: TypeSystem, node: Node): Constant | null {
  return node.kind === 'integer' ? node.value : new Evaluator(types).value(node);
}

/** For the bounds of a range, where `-0x80000000` and `1000 * 1000` mean those numbers on any target. */
export function evaluateExactly(types: TypeSystem, node: Node): Constant | null {
  return new Evaluator(types, true).value(node);
}

export function evaluateAddress(types: TypeSystem, lvalue: Node): Constant | null {
  return new Evaluator(types).address(lvalue);
}
