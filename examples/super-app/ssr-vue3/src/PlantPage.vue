<script setup lang="ts">
import { useClassState } from '@esmx/class-state/vue';
import { Await, RouterLink, useLoaderData } from '@esmx/router-vue';
import { Cart, formatPrice, type Plant, type Stock } from 'ssr-npm-base/shop';
import PlantPicture from './PlantPicture.vue';

const data = useLoaderData<{ plant: Plant; stock: Promise<Stock> }>();
const cart = useClassState(Cart);
</script>

<template>
  <article class="plant card">
    <PlantPicture :plant="data.plant" />
    <div class="stack">
      <div class="row">
        <h2>{{ data.plant.name }}</h2>
        <b>{{ formatPrice(data.plant.price) }}</b>
      </div>
      <p class="muted">{{ data.plant.description }}</p>
      <div class="stock" data-testid="stock" aria-live="polite">
        <Await :value="data.stock">
          <template #default="{ value }">{{ value.left }} in stock, with you in {{ value.days }} days</template>
          <template #fallback>Asking the greenhouse…</template>
          <template #error>The greenhouse did not answer.</template>
        </Await>
      </div>
      <div class="row">
        <RouterLink to="/vue" class="button quiet">All plants</RouterLink>
        <button type="button" class="button" @click="cart.add(data.plant)">Add to cart</button>
      </div>
    </div>
  </article>
</template>

<style scoped>
.plant {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(min(18rem, 100%), 1fr));
  gap: 2rem;
  align-items: center;
}
.plant > img {
  aspect-ratio: 1;
}
.stock {
  color: var(--green);
  font-weight: 600;
}
</style>
