import { createSignal, type JSX } from 'solid-js';
import type { PageProps } from './solid-app';
import './page.css';

export default function Page(props: PageProps): JSX.Element {
  const [count, setCount] = createSignal(0);
  return (
    <section class="solid-page">
      <h1>Solid, page {props.route.params.name}</h1>
      <button type="button" onClick={() => setCount(count() + 1)}>
        {count()}
      </button>
    </section>
  );
}
