import type { Line, Order, Plant } from 'ssr-npm-base/shop';

export const PLANTS: Plant[] = [
  {
    id: 'pilea',
    name: 'Pilea',
    price: 1400,
    light: 'Bright',
    description:
      'Round leaves on thin stalks. Turn it now and then, as it leans towards the window.',
  },
  {
    id: 'snake-plant',
    name: 'Snake plant',
    price: 2200,
    light: 'Shade',
    description: 'Upright, patient and hard to harm. Water it once a month.',
  },
  {
    id: 'fern',
    name: 'Fern',
    price: 1800,
    light: 'Shade',
    description: 'Soft fronds that like damp air. It is happiest in a bathroom.',
  },
  {
    id: 'rubber-plant',
    name: 'Rubber plant',
    price: 3400,
    light: 'Bright',
    description: 'Broad, glossy leaves on a stem that will reach the ceiling if you let it.',
  },
  {
    id: 'cactus',
    name: 'Cactus',
    price: 1200,
    light: 'Full sun',
    description: 'Give it your sunniest sill and forget it all winter. It flowers in spring.',
  },
  {
    id: 'peace-lily',
    name: 'Peace lily',
    price: 2600,
    light: 'Shade',
    description: 'White flowers in a dim corner. It droops when thirsty, and recovers in hours.',
  },
];

export const findPlant = (id: string): Plant | undefined => PLANTS.find((plant) => plant.id === id);

/** Reads items such as `fern=2&cactus=1`, leaving out whatever the shop does not sell. */
export function linesOf(items = ''): Line[] {
  return [...new Map(new URLSearchParams(items))].flatMap(([id, quantity]) => {
    const plant = findPlant(id);
    if (!plant || !/^[1-9]\d?$/.test(quantity)) return [];
    return { id, name: plant.name, price: plant.price, quantity: Number(quantity) };
  });
}

export interface PlacedOrder {
  id: number;
  date: string;
  items: string;
}

/** Every demo account starts with these. */
const SAMPLES: PlacedOrder[] = [
  { id: 1003, date: '2025-05-20', items: 'peace-lily=1&pilea=2' },
  { id: 1002, date: '2025-04-08', items: 'rubber-plant=1' },
  { id: 1001, date: '2025-03-14', items: 'cactus=3&fern=1' },
];

export function ordersOf(placed: PlacedOrder[]): Omit<Order, 'account'>[] {
  return [...placed, ...SAMPLES].map(({ id, date, items }) => {
    const lines = linesOf(items);
    const total = lines.reduce((sum, line) => sum + line.quantity * line.price, 0);
    return { id, date, status: id < 1003 ? 'Delivered' : 'On the way', total, lines };
  });
}
