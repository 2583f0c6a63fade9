export const CATEGORIES = ['Kitchen', 'Table', 'Garden', 'Lighting', 'Textiles', 'Gifts'].map(
  (label) => ({ label, path: `/shop/${label.toLowerCase()}` }),
);

const topics = (...labels) =>
  labels.map((label) => ({ label, path: `/help/${label.toLowerCase()}` }));

export const FOOTER = [
  { title: 'Orders', links: topics('Delivery', 'Returns', 'Payment', 'Contact') },
  { title: 'Company', links: topics('About', 'Jobs', 'Privacy', 'Terms') },
];
