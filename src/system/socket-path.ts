/** macOS allows 104 bytes with the final NUL, Linux 108. A longer path is cut short without an error. */
const LONGEST_SOCKET_PATH = 103;

export function fitsSocketAddress(path: string): boolean {
  return Buffer.byteLength(path) <= LONGEST_SOCKET_PATH;
}
