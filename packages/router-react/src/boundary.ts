import type { AppView } from '@esmx/router';
import { Component, type ReactNode } from 'react';

/** React's own words for a component that returned `import(…)` do not say what to do. */
export const explain = (error: unknown): unknown =>
  /object(%20| )(Promise|Module)|keys(%20| )(%7B|\{)default|async Client|#482/.test(`${error}`)
    ? new Error('A React route component returned a promise: use asyncComponent', { cause: error })
    : error;

interface Props {
  view: AppView;
  depth: number;
  children?: ReactNode;
}

/** Hands a render error to the router, which then puts an error view in this place. */
export class Boundary extends Component<Props, { failed?: boolean }> {
  override state: { failed?: boolean } = {};

  static getDerivedStateFromError(): { failed: boolean } {
    return { failed: true };
  }

  override componentDidCatch(error: unknown): void {
    this.props.view.fail(explain(error), this.props.depth);
  }

  override render(): ReactNode {
    return this.state.failed ? null : this.props.children;
  }
}
