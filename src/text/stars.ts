/** A rating of 0 to 10 as up to five stars. */
export function stars(rating: number): string {
  return '★'.repeat(Math.floor(rating / 2)) + (rating % 2 ? '½' : '');
}
