/** Prices are in cents. */
export interface Plant {
  id: string;
  name: string;
  price: number;
  light: 'Shade' | 'Bright' | 'Full sun';
  description: string;
}

export interface Stock {
  left: number;
  days: number;
}

export interface Line extends Pick<Plant, 'id' | 'name' | 'price'> {
  quantity: number;
}

export interface OrderSummary {
  id: number;
  date: string;
  status: 'On the way' | 'Delivered';
  total: number;
}

export interface Order extends OrderSummary {
  account: string;
  lines: Line[];
}

/** What the API reads from a visitor's cookies. */
export interface Visit {
  account: string | null;
  cart: Line[];
}
