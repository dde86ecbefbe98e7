/** A server's name or address as a file name. Releases up to 0.2 named their folders in the same way. */
export function serverFolder(name: string): string {
  return encodeURIComponent(name).replace(/^\./, '%2E').slice(-200);
}
