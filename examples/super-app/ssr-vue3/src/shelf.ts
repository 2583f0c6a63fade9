import { defineVueApp } from '@esmx/router-vue';
import PlantShelf from './PlantShelf.vue';

/** A widget for other teams' pages: place it with `MicroApp`, and give it `plants`. */
export default defineVueApp({ component: PlantShelf });
