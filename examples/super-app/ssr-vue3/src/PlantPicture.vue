<script setup lang="ts">
import type { Plant } from 'ssr-npm-base/shop';
import cactus from './images/cactus.svg';
import fern from './images/fern.svg';
import peaceLily from './images/peace-lily.svg';
import pilea from './images/pilea.svg';
import rubberPlant from './images/rubber-plant.svg';
import snakePlant from './images/snake-plant.svg';

defineProps<{ plant: Plant }>();

const PICTURES: Record<string, string> = {
  cactus,
  fern,
  pilea,
  'peace-lily': peaceLily,
  'rubber-plant': rubberPlant,
  'snake-plant': snakePlant,
};
</script>

<template>
  <img :src="PICTURES[plant.id]" :data-light="plant.light" alt="" width="200" height="200">
</template>

<style scoped>
img {
  display: block;
  width: 100%;
  height: auto;
  aspect-ratio: 3 / 2;
  border-radius: 0.625rem;
  background: #dfeae4;
}
img[data-light="Bright"] {
  background: #f8e9df;
}
img[data-light="Full sun"] {
  background: #faf0d2;
}
</style>
