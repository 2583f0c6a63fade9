import { RouterLink } from '@esmx/router-react';
import ProductCard from './ProductCard.jsx';

function Facet({ name, options }) {
  return (
    <fieldset>
      <legend>{name}</legend>
      {options.map(({ value, count }) => (
        <label key={value}>
          <input type="checkbox" name={name} value={value} />
          {value}
          <small>{count}</small>
        </label>
      ))}
    </fieldset>
  );
}

export default function Category({ category }) {
  const { slug, title, total, facets, products } = category;
  return (
    <div className="category">
      <nav aria-label="Breadcrumb">
        <RouterLink to="/">Home</RouterLink>
        <RouterLink to={`/shop/${slug}`}>{title}</RouterLink>
      </nav>
      <h1>{title}</h1>
      <p>{total} products</p>
      <form className="facets">
        {facets.map(({ name, options }) => (
          <Facet key={name} name={name} options={options} />
        ))}
      </form>
      <ul className="products">
        {products.map((product) => (
          <li key={product.id}>
            <ProductCard product={product} category={slug} />
          </li>
        ))}
      </ul>
      <nav aria-label="Pages">
        {[2, 3].map((page) => (
          <RouterLink key={page} to={`/shop/${slug}?page=${page}`}>
            {page}
          </RouterLink>
        ))}
      </nav>
    </div>
  );
}
