import { defineRoute, type LazyRouteConfig, type RouteLoader } from '@esmx/router';
import { defineVueApp } from '@esmx/router-vue';
import { load, type Plant, type Stock } from 'ssr-npm-base/shop';
import CatalogueLayout from './CatalogueLayout.vue';
import PlantList from './PlantList.vue';

const plants: RouteLoader<Plant[]> = (route, { signal }) => load('/plants', route, signal);

export default {
  app: defineVueApp(),
  component: CatalogueLayout,
  head: { title: 'Catalogue' },
  children: [
    { path: '', component: PlantList, loader: plants },
    { path: 'pick', layer: true, component: () => import('./PlantPicker.vue'), loader: plants },
    defineRoute({
      path: 'plants/:id([a-z-]+)',
      component: () => import('./PlantPage.vue'),
      loader: async (route, { signal }) => ({
        plant: await load<Plant>(`/plants/${route.params.id}`, route, signal),
        // Not awaited: the page leaves at once, and this follows in the same response.
        stock: load<Stock>(`/stock/${route.params.id}`, route, signal),
      }),
      head: (_route, { plant }) => ({
        title: plant.name,
        meta: [{ name: 'description', content: plant.description }],
      }),
    }),
  ],
} satisfies LazyRouteConfig;
