function wholeSeconds(seconds: number): number {
  return Number.isFinite(seconds) && seconds > 0 ? Math.floor(seconds) : 0;
}

function twoDigits(value: number): string {
  return String(value).padStart(2, '0');
}

/** A position or length as a player shows it: `4:19`, `1:02:03`. */
export function clock(seconds: number): string {
  const total = wholeSeconds(seconds);
  const minutes = Math.floor(total / 60);
  const hours = Math.floor(minutes / 60);
  const start = hours > 0 ? `${hours}:${twoDigits(minutes % 60)}` : minutes;
  return `${start}:${twoDigits(total % 60)}`;
}

/** A length to the precision that matters at its size: `45 s`, `3 min`, `14 h 02 min`, `2 d 4 h`. */
export function roughDuration(seconds: number): string {
  const total = wholeSeconds(seconds);
  if (total < 60) return `${total} s`;
  const minutes = Math.floor(total / 60);
  if (minutes < 60) return `${minutes} min`;
  const hours = Math.floor(minutes / 60);
  if (hours < 24) return `${hours} h ${twoDigits(minutes % 60)} min`;
  return `${Math.floor(hours / 24)} d ${hours % 24} h`;
}

/** `2026-01-31 18:05`, in this machine's time zone. */
export function localTime(date: Date): string {
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000)
    .toISOString()
    .slice(0, 16)
    .replace('T', ' ');
}
