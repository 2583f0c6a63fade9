import { RouterLink } from '@esmx/router-react';
import { useState } from 'react';
import { CATEGORIES, FOOTER } from './menu.js';

function Header() {
  const [isOpen, setOpen] = useState(false);
  return (
    <header className="masthead">
      <RouterLink to="/" className="logo">
        Hearth
      </RouterLink>
      <button type="button" id="menu" aria-expanded={isOpen} onClick={() => setOpen(true)}>
        Menu
      </button>
      <nav aria-label="Categories">
        <ul>
          {CATEGORIES.map(({ path, label }) => (
            <li key={path}>
              <RouterLink to={path}>{label}</RouterLink>
            </li>
          ))}
        </ul>
      </nav>
      <RouterLink to="/help/basket">Basket</RouterLink>
    </header>
  );
}

function Footer() {
  return (
    <footer className="footer">
      {FOOTER.map(({ title, links }) => (
        <section key={title}>
          <h2>{title}</h2>
          <ul>
            {links.map(({ path, label }) => (
              <li key={path}>
                <RouterLink to={path}>{label}</RouterLink>
              </li>
            ))}
          </ul>
        </section>
      ))}
      <small>© Hearth</small>
    </footer>
  );
}

export default function Shell({ children }) {
  return (
    <div className="shell">
      <Header />
      <main>{children}</main>
      <Footer />
    </div>
  );
}
