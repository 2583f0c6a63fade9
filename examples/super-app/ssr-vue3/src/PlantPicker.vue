<script setup lang="ts">
import { useLoaderData, useRouter } from '@esmx/router-vue';
import { formatPrice, type Plant } from 'ssr-npm-base/shop';
import PlantPicture from './PlantPicture.vue';

const router = useRouter();
const plants = useLoaderData<Plant[]>();
</script>

<template>
  <div class="picker stack">
    <div class="row">
      <h2>Pick a plant</h2>
      <button type="button" class="button quiet" @click="router.closeLayer()">Cancel</button>
    </div>
    <div class="choices">
      <button v-for="plant in plants" :key="plant.id" type="button" @click="router.closeLayer(plant)">
        <PlantPicture :plant="plant" />
        {{ plant.name }} <span class="muted">{{ formatPrice(plant.price) }}</span>
      </button>
    </div>
    <p class="muted">A Vue 3 layer. The page below gets what you pick.</p>
  </div>
</template>

<style scoped>
.picker {
  width: 40rem;
  max-width: 100%;
  padding: 1.5rem;
}
.choices {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(min(11rem, 45%), 1fr));
  gap: 0.5rem;
}
.choices > button {
  display: grid;
  gap: 0.125rem;
  padding: 0.375rem;
  border-radius: 0.875rem;
}
.choices > button:hover {
  background: var(--tint);
}
</style>
