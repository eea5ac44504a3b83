/** The verdicts written in the test programs are checked against real runs, and so are the safe clocks found for them. */
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyse } from '../support/analyse';
import { Machine, type Event } from './native/machine';

/** A stall shows only when a small increment comes, which the driver sends once in 200 ticks. */
const CLOSE = 1.01;
/** Shared among the runs of one program. */
const TURNS_IN_ALL = 400_000;
/** Runs and turns: for a bug that needs a rare input, then for those that need a long time. */
const DEEPER_SEARCHES = [
  [800, 2000],
  [2, 1_200_000],
  [24, 600_000],
];

const JOB = { seed: 1, maxClock: Infinity, anyRounding: false, observer: () => null };

function programsIn(folder: string) {
  const root = join(__dirname, '..', folder);
  return readdirSync(root).map((name) => {
    const source = readFileSync(join(root, name), 'utf8');
    const expected = source.split('\n').flatMap((text, line) => {
      const [, kind, , high] = /expect: ([a-z-]+)(?: safe-clock (\d+)\.\.(\d+))?/.exec(text) ?? [];
      return kind ? [{ line, kind, high: Number(high) }] : [];
    });
    return { name: `${folder}/${name}`, source, expected };
  });
}

/** The runtime cannot tell a pole of a library function from an overflow. */
function meets(event: Event, { line, kind }): boolean {
  return (
    event.probe.line === line && (event.kind === kind || (kind === 'float-invalid' && event.kind === 'float-overflow'))
  );
}

describe('real runs', () => {
  let machine: Machine;
  before(() => (machine = new Machine(true)));

  function run(source: string, runs: number, turns: number, maxClock = Infinity) {
    return machine.execute([{ ...JOB, source, runs, turns, maxClock }])[0];
  }

  /** Such a program holds many small ones, and picks among them by its input `scenario()`. */
  function runEachScenario(source: string) {
    const jobs = Array.from({ length: source.split('expect:').length }, (_, scenario) => ({
      ...JOB,
      source: source.replace(/(?<=scenario\(\) in )\[.*]/, `[${scenario}, ${scenario}]`),
      maxClock: Number(/max-clock (\d+)/.exec(source)?.[1] ?? Infinity),
      runs: 1000,
      turns: 48_000,
    }));
    return machine.execute(jobs).flatMap(({ traps }) => traps);
  }

  for (const { name, source, expected } of [...programsIn('programs/time'), ...programsIn('cases/field')]) {
    for (const verdict of expected.filter(({ high }) => high > 0)) {
      it(`${name} first fails just after its safe clock`, () => {
        const turns = Math.ceil(verdict.high * CLOSE);
        const runs = source.includes('driftbound: input')
          ? Math.min(100, Math.max(4, Math.floor(TURNS_IN_ALL / turns)))
          : 1;
        const { traps, notes } = run(source, runs, 2 * turns, turns);
        const failure = Math.min(
          ...[...traps, ...notes].filter((each) => meets(each, verdict)).map(({ clock }) => clock),
        );
        assert.ok(failure <= turns, `no run fails within ${turns} ticks`);
        const { alarms, notes: reported } = analyse(source).report;
        const found = [...alarms, ...reported].find(
          ({ where, kind }) => where.start.line === verdict.line && kind === verdict.kind,
        );
        assert.equal(typeof found?.safeClock, 'number', 'no safe clock is reported');
        assert.ok(found.safeClock < failure, `the safe clock is ${found.safeClock}, but a run fails at ${failure}`);
        const low = Number(/safe-clock (\d+)/.exec(source)[1]);
        assert.ok(found.safeClock >= low, `the safe clock ${found.safeClock} is far below the failure at ${failure}`);
      });
    }
  }

  for (const { name, source, expected } of [
    'programs/control',
    'programs/traps',
    'programs/regressions',
    'cases/field',
  ].flatMap(programsIn)) {
    if (expected.some(({ high }) => high > 0)) continue;
    it(`${name} ${expected.length > 0 ? 'fails where it says' : 'never fails'}`, () => {
      const traps = source.includes('scenario()') ? runEachScenario(source) : run(source, 48, 4000).traps;
      const allMet = () => expected.every((verdict) => traps.some((trap) => meets(trap, verdict)));
      for (const [runs, turns] of DEEPER_SEARCHES) if (!allMet()) traps.push(...run(source, runs, turns).traps);
      const where = traps.map(({ probe, kind }) => `${kind} on line ${probe.line + 1}`).join(', ');
      assert.ok(
        traps.every((trap) => expected.some((verdict) => meets(trap, verdict))),
        where,
      );
      assert.ok(allMet(), `runs meet only: ${where}`);
    });
  }
});
