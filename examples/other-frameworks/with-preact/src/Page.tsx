import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { PageProps } from './preact-app';
import './page.css';

export default function Page({ route }: PageProps): VNode {
  const [count, setCount] = useState(0);
  return (
    <section class="preact-page">
      <h1>Preact, page {route.params.name}</h1>
      <button type="button" onClick={() => setCount(count + 1)}>
        {count}
      </button>
    </section>
  );
}
