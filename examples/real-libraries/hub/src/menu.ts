interface Item {
  to: string;
  name: string;
  shows: string;
}

export const MENU: Record<string, Item[]> = {
  React: [
    { to: '/react/mui', name: 'MUI', shows: 'Shared, under a data grid that is not' },
    { to: '/react/styled', name: 'styled-components', shows: 'Styles for a streamed section too' },
    { to: '/react/antd', name: 'Ant Design', shows: 'Styles gathered as it renders' },
    { to: '/react/query', name: 'React Query', shows: 'Fetched once, on the server' },
    { to: '/react/tailwind', name: 'Tailwind', shows: 'A PostCSS file, and nothing else' },
  ],
  Vue: [
    { to: '/vue/element', name: 'Element Plus', shows: 'Shared, and imported automatically' },
    { to: '/vue/naive', name: 'Naive UI', shows: 'Styles gathered as it renders' },
    { to: '/vue/pinia', name: 'Pinia', shows: "Each visitor's own state, carried over" },
    { to: '/vue/query', name: 'Vue Query', shows: 'Fetched once, on the server' },
    { to: '/vue/unhead', name: 'unhead', shows: 'A title and tags that follow the page' },
  ],
};
