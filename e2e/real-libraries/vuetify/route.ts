import { app } from './app';
import LuggageDesk from './LuggageDesk.vue';

export default { app, component: LuggageDesk, head: { title: 'Luggage' } };
