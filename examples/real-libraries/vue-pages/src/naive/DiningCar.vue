<script setup lang="ts">
import { NButton, NCard, NConfigProvider, NFlex, NStatistic, NTag } from 'naive-ui';
import { ref } from 'vue';

const DISHES = [
  { name: 'Goulash soup', price: 7 },
  { name: 'Mushroom risotto', price: 13 },
  { name: 'Apple strudel', price: 5 },
];

const travellers = ref(1);
</script>

<template>
  <h1>Dining car</h1>
  <p class="lead">Naive UI makes its styles as it renders, and the head gets them.</p>
  <!-- Left to itself, Naive UI would restyle the body, which is the hub's. -->
  <NConfigProvider preflight-style-disabled>
    <NCard title="Tonight's menu" style="margin-bottom: 24px">
      <template #header-extra><NTag type="success" round>Open until 23:00</NTag></template>
      <NFlex :size="64">
        <NStatistic v-for="{ name, price } in DISHES" :key="name" :label="name" :value="`€${price * travellers}`" />
      </NFlex>
    </NCard>
    <NButton type="primary" size="large" @click="travellers++">Travellers: {{ travellers }}</NButton>
  </NConfigProvider>
</template>
