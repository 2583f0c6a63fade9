export interface Topic {
  id: string;
  title: string;
  text: string;
}

export const TOPICS: Topic[] = [
  {
    id: 'delivery',
    title: 'Delivery',
    text: 'This shop is a demo, so nothing is charged and nothing is sent. Your last five orders are kept in a cookie until you sign out.',
  },
  {
    id: 'care',
    title: 'Plant care',
    text: 'More plants die of too much water than of too little. Wait until the top of the soil is dry, then soak it and let it drain.',
  },
];
