/** Runs the IR on concrete values in a flat memory, so that lowering can be checked against what C programs compute. */
import type { Program } from '../../server/src/ir/program';

/** A run that ends otherwise than by returning. `reason` is an alarm's kind, `stop` or `opaque`. */
export class Halt extends Error {
  constructor(
    readonly reason: string,
    readonly site?: { span: { start: number; end: number }; macro?: string },
  ) {
    super(reason);
  }
}

const FIRST_ADDRESS = 4096;
const MAX_STEPS = 3_000_000;

export class Interpreter {
  readonly memory = Buffer.alloc(1 << 24);
  ticks = 0;
  private steps = 0;
  private top = FIRST_ADDRESS;
  private readonly addresses = new Map<string, number>();
  private readonly functionAt = new Map<number, string>();
  private frame = { locals: [] as number[], definition: undefined };

  /** `external` has the functions with no body, by name. `unknown` gives the value of each choice. */
  constructor(
    private readonly program: Program,
    private readonly external = {},
    private readonly unknown = (_name: string): number => 0,
  ) {
    for (const key of program.declarations.keys()) {
      this.addresses.set(key, this.allocate(8));
      this.functionAt.set(this.addresses.get(key), key);
    }
    for (const { key, layout } of program.globals.values()) this.addresses.set(key, this.allocate(layout.bits));
    for (const { key, initialisers } of program.globals.values()) {
      for (const { offset, value } of initialisers ?? []) {
        this.store(8 * this.addresses.get(key) + offset, value.type, this.value(value));
      }
    }
  }

  allocate(bits: number): number {
    const address = this.top;
    this.top += 16 * Math.ceil(bits / 128 + 0.1);
    return address;
  }

  /** A record is passed and returned as a `Buffer`. */
  call(key: string, values = []) {
    const definition = this.program.functions.get(key);
    if (!definition) return this.external[this.program.declarations.get(key).name](...values);
    const { body } = definition;
    const [{ frame, top }, locals] = [this, []];
    for (const { layout } of body.locals) locals.push(8 * this.allocate(layout.bits));
    this.frame = { locals, definition };
    values.slice(0, body.parameterCount).forEach((value, index) => {
      this.store(locals[index], body.locals[index].layout, value);
    });
    for (let block = body.blocks[0]; ;) {
      if (++this.steps > MAX_STEPS) throw new Halt('endless');
      for (const statement of block.statements) this.run(statement);
      const { end } = block;
      if (end.kind === 'return') break;
      if (end.kind === 'stop') throw new Halt('stop');
      if (end.kind === 'fail') this.fail('assertion', end.site);
      else if (end.kind === 'jump') block = body.blocks[end.target];
      else block = body.blocks[this.value(end.condition) === 0n ? end.ifFalse : end.ifTrue];
    }
    const result = body.result === null ? undefined : this.load(locals[body.result], body.locals[body.result].layout);
    [this.frame, this.top] = [frame, top];
    return result;
  }

  load(bit: number, type) {
    const at = Math.floor(bit / 8);
    if (type.kind === 'record') return Buffer.from(this.memory.subarray(at, at + type.bits / 8));
    if (type.kind === 'float') return type.bits === 32 ? this.memory.readFloatLE(at) : this.memory.readDoubleLE(at);
    return wrap(this.window(at) >> BigInt(bit % 8), type);
  }

  store(bit: number, type, value): void {
    const at = Math.floor(bit / 8);
    if (type.kind === 'record') {
      value.copy(this.memory, at);
    } else if (type.kind === 'float') {
      this.memory[type.bits === 32 ? 'writeFloatLE' : 'writeDoubleLE'](value, at);
    } else {
      const shift = BigInt(bit % 8);
      const mask = ((1n << BigInt(type.bits)) - 1n) << shift;
      const merged = (this.window(at) & ~mask) | ((BigInt(value) << shift) & mask);
      this.memory.writeBigUInt64LE(BigInt.asUintN(64, merged), at);
      this.memory[at + 8] = Number(merged >> 64n);
    }
  }

  private window(at: number): bigint {
    return this.memory.readBigUInt64LE(at) | (BigInt(this.memory[at + 8]) << 64n);
  }

  private fail(reason: string, site: number): never {
    if (site < 0) throw new Error(`An operation with no site can fail: ${reason}`);
    throw new Halt(reason, this.frame.definition.site(site));
  }

  private run(statement): void {
    const { locals, definition } = this.frame;
    switch (statement.kind) {
      case 'assign':
        return this.store(this.place(statement.target), statement.value.type, this.value(statement.value));
      case 'copy':
        return this.store(
          this.place(statement.target),
          statement.layout,
          this.load(this.place(statement.source), statement.layout),
        );
      case 'declare': {
        const at = locals[statement.local] / 8;
        this.memory.fill(statement.zeroed ? 0 : 0xa5, at, at + definition.body.locals[statement.local].layout.bits / 8);
        return;
      }
      case 'evaluate':
        return void this.value(statement.value);
      case 'call': {
        const values = statement.arguments.map((each) =>
          each.kind === 'scalar' ? this.value(each.value) : this.load(this.place(each.place), each.layout),
        );
        const result = this.call(this.functionAt.get(Number(this.value(statement.callee))), values);
        if (statement.result === null) return;
        return this.store(locals[statement.result], definition.body.locals[statement.result].layout, result ?? 0);
      }
      case 'tick':
        return void this.ticks++;
      case 'opaque':
        return this.fail('opaque', statement.site);
    }
  }

  /** In bits. */
  private place(place, onlyAddress = false): number {
    switch (place.kind) {
      case 'local':
        return this.frame.locals[place.index];
      case 'global':
        return 8 * this.addresses.get(place.key);
      case 'field':
        return this.place(place.base, onlyAddress) + place.offset;
      case 'deref': {
        const address = Number(this.value(place.pointer));
        return address < FIRST_ADDRESS && !onlyAddress ? this.fail('invalid-pointer', place.site) : 8 * address;
      }
      default: {
        const index = Number(this.value(place.index));
        const limit = (place.length ?? Infinity) + (onlyAddress ? 1 : 0);
        if (index < 0 || index >= limit) this.fail('index-out-of-bounds', place.site);
        return this.place(place.base, onlyAddress) + index * place.elementBits;
      }
    }
  }

  private value(expression) {
    const { type, site } = expression;
    switch (expression.kind) {
      case 'integer':
        return BigInt(expression.value);
      case 'float':
        return expression.value;
      case 'unknown':
        return type.kind === 'float' ? this.unknown(expression.name) : BigInt(this.unknown(expression.name));
      case 'load':
        return this.load(this.place(expression.place), type);
      case 'address':
        return BigInt(this.place(expression.place, true) / 8);
      case 'function':
        return BigInt(this.addresses.get(expression.key));
      case 'negate':
        return this.fitted(-this.value(expression.operand), expression);
      case 'complement':
        return wrap(~this.value(expression.operand), type);
      case 'classify': {
        const value = this.value(expression.operand);
        return BigInt(
          expression.test === (Number.isNaN(value) ? 'nan' : Number.isFinite(value) ? 'finite' : 'infinite'),
        );
      }
      case 'convert': {
        const value = this.value(expression.operand);
        if (type.kind === 'float') return this.fitted(Number(value), expression);
        if (typeof value === 'bigint') return wrap(value, type);
        const whole = Number.isFinite(value) ? BigInt(Math.trunc(value)) : null;
        return whole !== null && wrap(whole, type) === whole ? whole : this.fail('conversion-overflow', site);
      }
      case 'advance':
        return wrap(this.value(expression.pointer) + this.value(expression.index) * BigInt(expression.scale), type);
      case 'distance':
        return (this.value(expression.left) - this.value(expression.right)) / BigInt(expression.scale);
      default:
        return this.binary(expression, this.value(expression.left), this.value(expression.right));
    }
  }

  private binary(expression, left, right) {
    const { operator, type, site } = expression;
    const shifts = operator === '<<' || operator === '>>';
    const typeOf = ({ kind, bits, signed }) => `${kind} ${bits} ${signed}`;
    const wanted = typeOf(expression.kind === 'compare' ? expression.right.type : type);
    if (typeOf(expression.left.type) !== wanted || (!shifts && typeOf(expression.right.type) !== wanted)) {
      throw new Error(`The operands of ${operator} have the wrong types`);
    }
    if (expression.kind === 'compare') return BigInt(OPERATIONS[operator](left, right));
    if ((operator === '/' || operator === '%') && right === 0n) this.fail('division-by-zero', site);
    if (shifts && (right < 0 || right >= type.bits)) this.fail('invalid-shift', site);
    const exact = OPERATIONS[operator](left, right);
    return shifts ? wrap(exact, type) : this.fitted(exact, expression);
  }

  private fitted(exact, { type, site }) {
    if (type.kind === 'float') return type.bits === 32 ? Math.fround(exact) : exact;
    return type.signed && wrap(exact, type) !== exact ? this.fail('int-overflow', site) : wrap(exact, type);
  }
}

function wrap(value: bigint, { bits, signed }): bigint {
  return signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
}

const OPERATIONS = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
};
