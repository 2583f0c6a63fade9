import { RouterLink } from '@esmx/router-react';
import { Fragment, useState } from 'react';

const euros = (cents) => `€${(cents / 100).toFixed(2)}`;

function Rating({ average, count }) {
  return (
    <div className="rating" title={`${average} out of 5`}>
      {[1, 2, 3, 4, 5].map((star) => (
        <span key={star} className={star <= average ? 'star filled' : 'star'}>
          ★
        </span>
      ))}
      <span className="count">{count} reviews</span>
    </div>
  );
}

function Price({ now, before }) {
  return (
    <p className="price">
      <strong>{euros(now)}</strong>
      {before && <del>{euros(before)}</del>}
    </p>
  );
}

export default function ProductCard({ product, category }) {
  const [isAdded, setAdded] = useState(false);
  const { image, rating } = product;
  return (
    <article className={product.inStock ? 'card' : 'card sold-out'}>
      <img src={image.src} width={image.width} height={image.height} alt="" loading="lazy" />
      {product.isNew && <span className="badge">New</span>}
      <h3>
        <RouterLink to={`/shop/${category}/${product.slug}`} className="name">
          {product.name}
        </RouterLink>
      </h3>
      <p className="brand">{product.brand}</p>
      <p className="summary">{product.summary}</p>
      <Rating average={rating.average} count={rating.count} />
      <ul className="colours">
        {product.colours.map((colour) => (
          <li key={colour}>{colour}</li>
        ))}
      </ul>
      <dl className="details">
        {product.details.map(({ label, value }) => (
          <Fragment key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
      </dl>
      <Price now={product.price} before={product.formerPrice} />
      <button
        type="button"
        disabled={!product.inStock}
        aria-pressed={isAdded}
        onClick={() => setAdded(true)}
      >
        {isAdded ? 'In your basket' : 'Add to basket'}
      </button>
    </article>
  );
}
