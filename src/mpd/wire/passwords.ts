/** Hides the password of a login and that of a URL. */
export function withoutPasswords(line: string): string {
  if (/^\s*password(\s|$)/.test(line)) return 'password (hidden)';
  return withoutUrlPasswords(line);
}

export function withoutUrlPasswords(line: string): string {
  return line.replace(/(:\/\/[^\s/:]*:)[^\s/]*@/g, '$1(hidden)@');
}
