/** Bytes to text. The encoding is taken from a byte-order mark, or else told from the bytes. */
import { isUtf8 } from 'node:buffer';

/** The start of a file is enough to tell UTF-16 and binary data from text. */
const SAMPLE_BYTES = 4096;
const CONTROL_Z = 0x1a;

function startsWith(bytes: Buffer, ...mark: number[]): boolean {
  return mark.every((byte, index) => bytes[index] === byte);
}

function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  let text = '';
  for (let offset = 4; offset + 4 <= bytes.length; offset += 4) {
    const code = littleEndian ? bytes.readUInt32LE(offset) : bytes.readUInt32BE(offset);
    text += String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd);
  }
  return text;
}

/** Source code is mostly ASCII, which in UTF-16 leaves every other byte zero. */
function utf16Order(bytes: Buffer): 'utf-16le' | 'utf-16be' | null {
  if (startsWith(bytes, 0xff, 0xfe)) return 'utf-16le';
  if (startsWith(bytes, 0xfe, 0xff)) return 'utf-16be';
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (!sample.includes(0)) return null;
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  const [fewer, more] = [Math.min(...zeros), Math.max(...zeros)];
  if (more * 4 < sample.length || fewer * 8 > more) return null;
  return zeros[1] === more ? 'utf-16le' : 'utf-16be';
}

/**
 * Western text is often valid Shift-JIS too. It does not have what Japanese does: kana, common kanji in a row, or a
 * common kanji whose second byte is no letter. The pattern is matched against bytes.
 */
const JAPANESE_BYTES = /[\x81-\x83][\x40-\xfc]|[\x88-\x9f](?:[\x40-\x7e][\x88-\x9f][\x40-\xfc]|[\\\x80-\xfc])/;

/** A stray byte does not make a legacy file of one whose other characters are UTF-8. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const others = bytes.toString('utf8').replace(/[\p{ASCII}]+/gu, '');
  const valid = others.replaceAll('\ufffd', '').length;
  return valid > 2 * (others.length - valid);
}

function decodeLegacy(bytes: Buffer): string {
  if (JAPANESE_BYTES.test(bytes.toString('latin1'))) {
    const text = new TextDecoder('shift_jis').decode(bytes);
    if (!text.includes('\ufffd')) return text;
  }
  return new TextDecoder('windows-1252').decode(bytes);
}

function decodeAny(bytes: Buffer): string {
  if (startsWith(bytes, 0xff, 0xfe, 0, 0)) return decodeUtf32(bytes, true);
  if (startsWith(bytes, 0, 0, 0xfe, 0xff)) return decodeUtf32(bytes, false);
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(order).decode(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  return startsWith(bytes, 0xef, 0xbb, 0xbf) || isUtf8(bytes) || isMostlyUtf8(bytes)
    ? bytes.toString('utf8')
    : decodeLegacy(bytes);
}

function isBinary(text: string): boolean {
  const sample = text.slice(0, SAMPLE_BYTES);
  let controls = 0;
  for (let index = 0; index < sample.length; index++) {
    const code = sample.charCodeAt(index);
    if (code < 9 || (code > 13 && code < CONTROL_Z)) controls++;
  }
  return controls * 20 > sample.length || text.includes('\0');
}

/** Null for a binary file. As in an editor, a byte-order mark takes no column. DOS's end mark and padding are dropped. */
export function decode(bytes: Buffer): string | null {
  const whole = decodeAny(bytes);
  let [start, end] = [0, whole.length];
  while (whole[start] === '\ufeff') start++;
  while (whole.charCodeAt(end - 1) === CONTROL_Z || whole.charCodeAt(end - 1) === 0) end--;
  const text = whole.slice(start, end);
  const onlyZeros = text === '' && whole.includes('\0');
  return onlyZeros || isBinary(text) ? null : text;
}
