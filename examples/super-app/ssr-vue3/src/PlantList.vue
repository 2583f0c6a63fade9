<script setup lang="ts">
import { RouterLink, useLoaderData, useRoute } from '@esmx/router-vue';
import { sortBy } from 'lodash-es';
import type { Plant } from 'ssr-npm-base/shop';
import { computed } from 'vue';
import PlantShelf from './PlantShelf.vue';

const ORDERS = { name: 'By name', price: 'By price', light: 'By light' };

const route = useRoute();
const plants = useLoaderData<Plant[]>();
const order = computed(() => route.query.sort ?? 'name');
const sorted = computed(() => sortBy(plants.value, order.value));
</script>

<template>
  <div class="stack">
    <div class="tabs">
      <RouterLink v-for="(label, sort) in ORDERS" :key="sort" :to="`/vue?sort=${sort}`" :class="{ current: sort === order }">
        {{ label }}
      </RouterLink>
    </div>
    <PlantShelf :plants="sorted" />
  </div>
</template>
