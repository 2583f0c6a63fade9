import './tailwind.css';
import { type ReactElement, useState } from 'react';

const CABINS = [
  { name: 'Seat', price: 29, has: 'A reclining seat, and a blanket' },
  { name: 'Couchette', price: 59, has: 'A bunk in a cabin of four' },
  { name: 'Sleeper', price: 119, has: 'A bed, a basin and breakfast' },
];

export function Cabins(): ReactElement {
  const [travellers, setTravellers] = useState(1);
  return (
    <>
      <h1>Cabins</h1>
      <p className="lead">Tailwind reads this team's files, from whichever folder it is built.</p>
      <div className="mb-6 grid gap-4 sm:grid-cols-3">
        {CABINS.map(({ name, price, has }) => (
          <article key={name} className="rounded-2xl bg-white p-6 shadow-md">
            <h2 className="m-0 text-sm font-semibold text-teal-700 uppercase">{name}</h2>
            <p className="my-2 text-4xl font-bold">€{price * travellers}</p>
            <p className="m-0 text-slate-600">{has}</p>
          </article>
        ))}
      </div>
      <button
        type="button"
        className="cursor-pointer rounded-xl border-0 bg-[#0f766e] px-5 py-2.5 text-base text-white"
        onClick={() => setTravellers(travellers + 1)}
      >
        Travellers: {travellers}
      </button>
    </>
  );
}
