import { State } from '@esmx/class-state';
import type { Line } from './types';

/** One per request on the server and one per page in the browser, whichever framework asks. */
export class Cart extends State {
  static key = 'shop/cart';

  lines: Line[] = [];

  get count(): number {
    return this.lines.reduce((sum, line) => sum + line.quantity, 0);
  }

  get total(): number {
    return this.lines.reduce((sum, line) => sum + line.quantity * line.price, 0);
  }

  /** A negative quantity takes away. A line holds at most 99. */
  add({ id, name, price }: Omit<Line, 'quantity'>, quantity = 1): void {
    const line = this.lines.find((each) => each.id === id);
    if (!line) this.lines.push({ id, name, price, quantity });
    else if (line.quantity + quantity < 1) this.remove(id);
    else line.quantity = Math.min(line.quantity + quantity, 99);
  }

  remove(id: string): void {
    this.lines = this.lines.filter((line) => line.id !== id);
  }

  clear(): void {
    this.lines = [];
  }
}
