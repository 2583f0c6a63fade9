// The shop's data. A category is about 20 kB of JSON.
const BRANDS = ['Håkon', 'Miller & Sons', 'Okada', 'Terra Nova', 'Verdier'];
const MATERIALS = ['Stoneware', 'Porcelain', 'Cast iron', 'Glass', 'Enamel', 'Copper'];
const KINDS = ['teapot', 'kettle', 'mug', 'jug', 'caddy'];
const COLOURS = ['Chalk', 'Moss', 'Ink', 'Rust', 'Sand', 'Plum', 'Slate'];

function product(n) {
  const [material, kind, brand] = [MATERIALS[n % 6], KINDS[n % 5], BRANDS[(n * 3) % 5]];
  const name = `${material} ${kind}`;
  const price = 1450 + n * 315;
  return {
    id: 1000 + n,
    slug: name.toLowerCase().replaceAll(' ', '-'),
    name,
    brand,
    tags: [kind, 'handmade', 'tea-time'],
    summary: `A ${kind} for every day, made in small batches by ${brand}. It's finished by hand, so no two are quite alike, and it keeps its heat for ${20 + n} minutes.`,
    image: { src: `/images/${1000 + n}.webp`, width: 320, height: 240 },
    price,
    formerPrice: n % 3 ? null : price + 500,
    isNew: n % 4 === 0,
    inStock: n % 7 !== 6,
    rating: { average: 3 + (n % 20) / 10, count: 12 + n * 7 },
    colours: [0, 1, 2, 3].map((at) => COLOURS[(n + at) % 7]),
    details: [
      { label: 'Material', value: material },
      { label: 'Capacity', value: `${300 + n * 50} ml` },
      { label: 'Delivery', value: n % 2 ? '2–3 working days' : 'Tomorrow' },
    ],
    updatedAt: new Date(Date.UTC(2024, n % 12, 1 + n)).toISOString(),
  };
}

const PRODUCTS = Array.from({ length: 30 }, (_, n) => product(n));
const facet = (name, values) => ({
  name,
  options: values.map((value, at) => ({ value, count: 4 + at * 3 })),
});

/** Stands for a database, so it takes no time worth measuring and each answer is a new object. */
export async function findCategory(slug) {
  return {
    slug,
    title: slug[0].toUpperCase() + slug.slice(1),
    total: 214,
    facets: [facet('Brand', BRANDS), facet('Material', MATERIALS), facet('Colour', COLOURS)],
    products: PRODUCTS.map((each) => ({ ...each })),
  };
}
