import type { AppView, RouterMicroApp } from '../types/app.ts';

/** The apps that are running under one router and its layers. */
export class Cast {
  /** One that was mounted by hand has a view, and no factory. */
  readonly apps = new Map<AppView, RouterMicroApp | undefined>();
  declare onChange?: () => void;

  add(view: AppView, app?: RouterMicroApp): void {
    this.apps.set(view, app);
    this.onChange?.();
  }

  remove(view: AppView): void {
    this.apps.delete(view);
    this.onChange?.();
  }

  /** Lets reactive frameworks note that the route is being read. */
  track(): void {
    for (const view of this.apps.keys()) view.track?.();
  }
}
