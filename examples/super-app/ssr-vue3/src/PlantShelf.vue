<script setup lang="ts">
import { useClassState } from '@esmx/class-state/vue';
import { RouterLink } from '@esmx/router-vue';
import { Cart, formatPrice, type Plant } from 'ssr-npm-base/shop';
import PlantPicture from './PlantPicture.vue';

defineProps<{ plants: Plant[] }>();

const cart = useClassState(Cart);
</script>

<template>
  <ul class="shelf" data-team="ssr-vue3">
    <li v-for="plant in plants" :key="plant.id" class="card">
      <RouterLink :to="`/vue/plants/${plant.id}`">
        <PlantPicture :plant="plant" />
        <h3>{{ plant.name }}</h3>
      </RouterLink>
      <div class="row">
        <p class="muted">{{ formatPrice(plant.price) }} · {{ plant.light }}</p>
        <button type="button" class="button quiet" :aria-label="`Add ${plant.name}`" @click="cart.add(plant)">Add</button>
      </div>
    </li>
  </ul>
</template>

<style scoped>
.shelf {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(min(15rem, 45%), 1fr));
  gap: clamp(0.75rem, 2vw, 1.25rem);
}
.card {
  padding: 0.75rem;
}
h3 {
  margin-top: 0.75rem;
}
p {
  font-size: 0.875rem;
}
.button {
  padding-block: 0.25rem;
}
</style>
