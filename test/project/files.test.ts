import assert from 'node:assert/strict';
import { once } from 'node:events';
import { truncateSync } from 'node:fs';
import { createServer } from 'node:net';
import { decode } from '../../server/src/project/decode';
import { useFolders } from './support';

describe('decoding', () => {
  const text = '/* éléments à 20°C */ int x;\r\n';
  const utf16 = (content) => Buffer.from(content, 'utf16le');
  const encodings = {
    'UTF-8': Buffer.from(text),
    'UTF-8 with a mark': Buffer.from(`\ufeff${text}`),
    'UTF-16LE': utf16(`\ufeff${text}`),
    'UTF-16BE': utf16(`\ufeff${text}`).swap16(),
    'UTF-16LE with no mark': utf16(text),
    'UTF-16BE with no mark': utf16(text).swap16(),
    'UTF-32': Buffer.from(Uint32Array.from(`\ufeff${text}`, (character) => character.charCodeAt(0)).buffer),
    'Latin-1': Buffer.from(text, 'latin1'),
    'a DOS file': Buffer.from(`${text}\x1a\0\0`, 'latin1'),
  };
  for (const [name, bytes] of Object.entries(encodings)) it(`reads ${name}`, () => assert.equal(decode(bytes), text));

  it('reads Shift-JIS, where the second byte of a character may be a backslash', () => {
    assert.equal(decode(Buffer.from('// \x95\x5c\nx', 'latin1')), '// 表\nx');
    assert.equal(decode(Buffer.from('/* \x90\xa7\x8c\xe4\x82\xcc */', 'latin1')), '/* 制御の */');
  });

  it('keeps to UTF-8 in spite of a stray byte', () => {
    assert.equal(decode(Buffer.concat([Buffer.from('déjà été '), Buffer.from([0xb0])])), 'déjà été \ufffd');
  });

  it('does not take Western text for Shift-JIS', () => {
    for (const western of ['éléments', '20°C ±1 µs']) assert.equal(decode(Buffer.from(western, 'latin1')), western);
    assert.equal(decode(Buffer.from('don\x92t', 'latin1'))?.length, 5);
  });

  it('refuses binary data', () => {
    assert.deepEqual(
      [Buffer.from('\x7fELF\x02\x01\x01\0\0\0\0\0\x03'), Buffer.alloc(64), Buffer.alloc(0)].map(decode),
      [null, null, ''],
    );
  });
});

describe('the file system', () => {
  const folderWith = useFolders();

  it('puts an unsaved buffer over the disk, and notices a change on it', () => {
    const { files, at, write } = folderWith({ 'a.c': 'old' });
    files.setOverlay(at('a.c'), 'unsaved');
    assert.deepEqual(files.read(at('a.c')), { kind: 'text', text: 'unsaved' });
    files.removeOverlay(at('a.c'));
    assert.deepEqual(files.read(at('a.c')), { kind: 'text', text: 'old' });
    write('a.c', 'new');
    assert.deepEqual(files.read(at('a.c')), { kind: 'text', text: 'new' });
  });

  it('finds no file at a folder or an impossible path', () => {
    const { files, at } = folderWith({ 'sub/a.c': '' });
    for (const name of ['sub', 'sub/a.c/b', 'a\0b', 'x'.repeat(5000)])
      assert.equal(files.read(at(name)).kind, 'missing');
  });

  it('refuses a file that is too large', () => {
    const { files, at } = folderWith({ 'a.c': '' });
    truncateSync(at('a.c'), 65 * 2 ** 20);
    assert.deepEqual(files.read(at('a.c')), { kind: 'unreadable', reason: 'it is larger than 64 MB' });
  });

  it('refuses what is not a regular file', async function () {
    if (process.platform === 'win32') this.skip();
    const { files, at } = folderWith({});
    const server = createServer().listen(at('a.h'));
    await once(server, 'listening');
    const result = files.read(at('a.h'));
    server.close();
    assert.deepEqual(result, { kind: 'unreadable', reason: 'it is a device, a pipe or a socket' });
  });
});

describe('finding headers in the workspace', () => {
  const folderWith = useFolders();
  const find = (name, ...paths) => {
    const { load, at, short } = folderWith(
      Object.fromEntries(['.git/HEAD', 'lib/src/a.c', ...paths].map((path) => [path, ''])),
    );
    const found = load(['lib/src/a.c']).host.findHeader(name, at('lib/src/a.c'));
    return found && short(found);
  };

  it('takes the nearest', () => assert.equal(find('a.h', 'a.h', 'lib/deep/er/a.h', 'lib/inc/a.h'), 'lib/inc/a.h'));
  it('matches whole folders of the name', () =>
    assert.equal(find('../hal/a.h', 'lib/a.h', 'lib/myhal/a.h', 'x/hal/a.h'), 'x/hal/a.h'));
  it('takes a mock only as a last resort', () => {
    assert.deepEqual([find('a.h', 'lib/mocks/a.h', 'x/a.h'), find('a.h', 'lib/mocks/a.h')], ['x/a.h', 'lib/mocks/a.h']);
  });
  it('forgives case', () => assert.equal(find('Board.H', 'inc/board.h'), 'inc/board.h'));
  it('leaves hidden folders out', () => assert.equal(find('a.h', '.cache/a.h', 'node_modules/a.h'), null));

  it('owns up to a choice between equals', () => {
    const { load, at } = folderWith({ 'a.c': '#include "board.h"', 'v1/board.h': '', 'v2/board.h': '' });
    const { host } = load(['a.c']);
    assert.equal(host.findHeader('board.h', at('a.c')), at('v1/board.h'));
    assert.match(host.guesses[0].message, /taken to be v1\/board.h, not v2\/board.h/);
    assert.deepEqual(host.guesses[0].span, { file: at('a.c'), start: 9, end: 18 });
  });

  it('knows which files matter, and finds a header once it is made', () => {
    const { load, at, write, files } = folderWith({ 'a.c': '' });
    const { host } = load(['a.c']);
    host.read(at('a.c'));
    assert.equal(host.findHeader('new.h', at('a.c')), null);
    assert.deepEqual(
      ['a.c', 'driftbound.json', 'inc/new.h', 'other.h'].map((name) => host.dependsOn(at(name))),
      [true, true, true, false],
    );
    write('inc/new.h', '');
    files.forgetListings();
    assert.equal(load(['a.c']).host.findHeader('new.h', at('a.c')), at('inc/new.h'));
  });
});
