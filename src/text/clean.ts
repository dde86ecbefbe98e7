const UNSAFE = /[\0-\x1f\x7f-\x9f\xad\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufeff]/gu;
const CONTROL_PICTURES = 0x2400;

function harmless(character: string): string {
  if ('\t\n\v\f\r\x85\u2028\u2029'.includes(character)) return ' ';
  // Soft hyphens, direction marks and byte order marks are common in harmless tags and show nothing.
  if ('\xad\u061c\u200e\u200f\ufeff'.includes(character)) return '';
  if (character === '\x7f') return '␡';
  const code = character.charCodeAt(0);
  // A byte of a file name that is not UTF-8. Most such names are Latin-1.
  if (code >= 0xdca0 && code <= 0xdcff && code !== 0xdcad) return String.fromCharCode(code & 0xff);
  return code < 0x20 ? String.fromCharCode(CONTROL_PICTURES + code) : '\ufffd';
}

/** Makes untrusted text safe to print on one line: nothing in the result can control a terminal. */
export function clean(text: string): string {
  return text.replace(UNSAFE, harmless);
}

/** For telling whether a line has come back from an editor unchanged: editors trim and convert white space. */
export function squeezed(line: string): string {
  return line.trim().replace(/\s+/g, ' ').normalize();
}
