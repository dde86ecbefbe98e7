/** Groups digits without Intl, which is slow to load. */
export function digits(amount: number): string {
  return String(amount).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function count(amount: number, noun: string): string {
  return `${digits(amount)} ${noun}${amount === 1 ? '' : 's'}`;
}

export function sentence(label: string): string {
  return label.charAt(0).toUpperCase() + label.slice(1);
}

/** A rating of 0 to 10 as up to five stars. */
export function stars(rating: number): string {
  return '★'.repeat(Math.floor(rating / 2)) + (rating % 2 ? '½' : '');
}
