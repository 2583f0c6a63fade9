const INDIGO = 'rgb(79, 70, 229)';

/**
 * Each page has a button that counts travellers, coloured by its library. `heading` is in `file`.
 * `asks` is the call to the API that the page makes on a navigation, and only then.
 */
export const PAGES = [
  {
    url: '/react/mui',
    file: 'Timetable.tsx',
    heading: 'Timetable',
    colour: INDIGO,
    asks: 'trains',
  },
  {
    url: '/react/styled',
    file: 'Departures.tsx',
    heading: 'Departures',
    colour: 'rgb(190, 24, 93)',
    asks: 'trains',
  },
  { url: '/react/antd', file: 'Journey.tsx', heading: 'Your journey', colour: 'rgb(22, 119, 255)' },
  {
    url: '/react/query',
    file: 'Tickets.tsx',
    heading: 'Tickets for',
    title: 'Tickets',
    colour: INDIGO,
    asks: 'account',
  },
  {
    url: '/react/tailwind',
    file: 'Cabins.tsx',
    heading: 'Cabins',
    colour: 'rgb(15, 118, 110)',
  },
  {
    url: '/vue/element',
    file: 'BookingForm.vue',
    heading: 'Book a berth',
    colour: 'rgb(64, 158, 255)',
  },
  { url: '/vue/naive', file: 'DiningCar.vue', heading: 'Dining car', colour: 'rgb(24, 160, 88)' },
  {
    url: '/vue/unhead',
    file: 'CityGuide.vue',
    heading: 'A day in Venice',
    title: 'Venice for 1',
    colour: INDIGO,
  },
  {
    url: '/vue/pinia',
    file: 'AccountPage.vue',
    heading: 'Good evening',
    title: 'Account',
    colour: INDIGO,
    asks: 'account',
  },
  {
    url: '/vue/query',
    file: 'TicketList.vue',
    heading: 'Tickets for',
    title: 'Tickets',
    colour: INDIGO,
    asks: 'account',
  },
];

/** Not in the example, which has a Vue library of each kind already. The manual has its recipe. */
export const VUETIFY = {
  url: '/vue/vuetify',
  file: 'LuggageDesk.vue',
  heading: 'Luggage',
  colour: 'rgb(24, 103, 192)',
};

export function sourceOf({ url, file }) {
  const [, framework, library] = url.split('/');
  return `${framework}-pages/src/${library}/${file}`;
}
