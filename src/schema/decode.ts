import { InputError, type Problem } from './problem';

/** Windows-1252 from 0x80 to 0x9f, which some Node releases decode as Latin-1 control characters. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function utf16Encoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // With no byte-order mark, mostly Latin text has a zero in every other byte.
  const head = bytes.subarray(0, 512);
  const zeros = (parity: number): number => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zeros(1) > head.length / 4) return 'utf-16le';
  return zeros(0) > head.length / 4 ? 'utf-16be' : undefined;
}

function characters(bytes: Uint8Array): string {
  const utf16 = utf16Encoding(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('latin1')
      .decode(bytes)
      .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
  }
}

/** A text file as people save it: UTF-8, UTF-16 or Windows-1252, with or without a BOM, and any line ending. */
export function decodeText(bytes: Uint8Array, name: string): string {
  const text = characters(bytes);
  if (text.includes('\0')) throw new InputError(`${name} is not a text file. Save it as UTF-8.`);
  const withoutMarks = text.replace(/^\uFEFF+/, '').replace(/\r+\n|\r/g, '\n');
  return withoutMarks.endsWith('\x1a') ? withoutMarks.slice(0, -1) : withoutMarks;
}

/** What other code pages, and UTF-8 with a damaged byte, turn into when they are read as Windows-1252. */
const MISREAD = new RegExp(`(?=[À-ÿ]|.[À-ÿ])[\xa1-\xff${WINDOWS_1252}]{5}|Ã[\xa1-\xbf]`);

/** A file does not say which code page it has, so a wrong guess can be told only from the result. */
export function encodingWarnings(text: string): Problem[] {
  const line = text.split('\n').findIndex((one) => MISREAD.test(one)) + 1;
  const message = 'Some letters look misread, as from a code page other than Windows-1252. Save the original as UTF-8.';
  return line ? [{ path: [], line, message }] : [];
}
