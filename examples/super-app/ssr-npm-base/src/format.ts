// A fixed locale and time zone, so that the server and the browser write the same text.
const prices = new Intl.NumberFormat('en', { style: 'currency', currency: 'EUR' });
const dates = new Intl.DateTimeFormat('en', { dateStyle: 'medium', timeZone: 'UTC' });

export const formatPrice = (cents: number): string => prices.format(cents / 100);
export const formatDate = (date: string): string => dates.format(new Date(date));
