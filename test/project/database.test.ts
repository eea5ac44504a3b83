import assert from 'node:assert/strict';
import { looksLikeWindows, splitCommand } from '../../server/src/project/command-words';
import { useFolders } from './support';

describe('compile_commands.json', () => {
  const folderWith = useFolders();
  const built = (entry, more = {}) =>
    folderWith({
      'src/a.c': '',
      'build/compile_commands.json': [{ directory: '.', file: '../src/a.c', ...entry }],
      ...more,
    });

  it('gives the folders, macros and forced includes of a command', () => {
    const command = `ccache avr-gcc -isystem sys -I ../inc "-I../my dir" -iquote q -DA -D 'S="a b"' -DT=\\"t\\" -DB -UB -Wp,-DW -include pre.h -o -Dx.o -c ../src/a.c`;
    const { load, at, short } = built({ command }, { 'build/pre.h': '' });
    const { units, target, problems } = load(['src/a.c']).project;
    const [{ includePaths, quoteIncludePaths, defines, undefines, forcedIncludes }] = units;
    assert.deepEqual(
      [includePaths.map(short), quoteIncludePaths?.map(short)],
      [['inc', 'my dir', 'build/sys'], ['build/q']],
    );
    assert.deepEqual(
      [defines, undefines, forcedIncludes],
      [['A', 'S="a b"', 'T="t"', 'W'], ['B'], [at('build/pre.h')]],
    );
    assert.deepEqual([target, problems], ['avr', []]);
  });

  it('reads arguments, and response files within response files', () => {
    const { load } = built(
      { arguments: ['cc', '-DA=1 2', '@one.rsp'] },
      { 'build/one.rsp': '-DB\r\n@two.rsp', 'build/two.rsp': '"-DC=3 4"' },
    );
    assert.deepEqual(load(['src/a.c']).project.units[0].defines, ['A=1 2', 'B', 'C=3 4']);
  });

  it('reads a command written on Windows', () => {
    const command = String.raw`"C:\Program Files\cl.exe" /I..\inc -I"..\my dir" /DS=\"s\" /c ..\src\a.c`;
    const { load, short } = built({ command, file: '..\\src\\a.c' });
    const [unit] = load(['src/a.c']).project.units;
    assert.deepEqual([unit.includePaths.map(short), unit.defines], [['inc', 'my dir'], ['S="s"']]);
  });

  it('splits by the rules of each system', () => {
    assert.deepEqual(splitCommand(String.raw`a\\b "c\\" \\\"d "" e" "f`, true), ['a\\\\b', 'c\\', '\\"d', '', 'e f']);
    assert.deepEqual(splitCommand('a\\ b $(c) `d`', false), ['a b', '$(c)', '`d`']);
    assert.deepEqual(['gcc -Iinc\\sub', 'gcc.exe -c', 'gcc -DS=\\"s\\" -Imy\\ dir'].map(looksLikeWindows), [
      true,
      true,
      false,
    ]);
  });

  it('supplies the C sources when none are named, and flags for a header', () => {
    const entries = ['a.c', 'a.c', 'b.cpp', 'start.S'].map((file, index) => ({
      directory: '../..',
      file,
      command: `cc -DN=${index}`,
    }));
    const { load, sourcesOf, write } = folderWith({
      'a.c': '',
      'inc/x.h': '',
      'out/debug/compile_commands.json': entries,
    });
    assert.deepEqual([sourcesOf(load()), load(['inc/x.h']).project.units[0].defines], [['a.c'], ['N=0']]);
    write('odd/compile_commands.json', [{ directory: '..', file: 'z.c', command: 'cc' }]);
    assert.deepEqual(sourcesOf(load([], { database: 'odd' })), ['z.c']);
    assert.throws(() => load([], { database: 'gone' }), /no compilation database at gone/);
  });

  const faults: [string, object, RegExp][] = [
    ['an unclosed quote', { command: 'cc "-DA' }, /never closed/],
    ['a missing response file', { command: 'cc @gone.rsp' }, /`gone.rsp` cannot be read: it does not exist/],
    ['a response file that names itself', { command: 'cc @loop.rsp' }, /32 at most/],
    ['an entry with no command', {}, /Entry 1 needs/],
  ];
  for (const [name, entry, message] of faults) {
    it(`reports ${name}`, () => {
      const { problems } = built(entry, { 'build/loop.rsp': '@loop.rsp @loop.rsp' }).load(['src/a.c']).project;
      assert.equal(problems.length, 1);
      assert.match(problems[0].message, message);
    });
  }

  it('points at a syntax error', () => {
    const { problems } = folderWith({ 'a.c': '', 'compile_commands.json': '[{} {}]' }).load(['a.c']).project;
    assert.deepEqual(
      problems.map(({ span }) => span.start),
      [4],
    );
  });
});
