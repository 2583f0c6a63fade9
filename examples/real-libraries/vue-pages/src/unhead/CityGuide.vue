<script setup lang="ts">
import { useHead } from '@unhead/vue';
import { ref } from 'vue';

const SIGHTS = [
  { name: 'Rialto market', when: 'Opens as the train comes in' },
  { name: 'Burano', when: 'Forty minutes by boat' },
];

const travellers = ref(1);
useHead({
  title: () => `Venice for ${travellers.value}`,
  meta: [{ name: 'description', content: 'What to see after the night train to Venice' }],
});
</script>

<template>
  <h1>A day in Venice</h1>
  <p class="lead">unhead sets this page's title and description. Press the button, and watch the tab.</p>
  <div class="cards">
    <div v-for="{ name, when } in SIGHTS" :key="name" class="card">
      <strong>{{ name }}</strong>
      <span>{{ when }}</span>
    </div>
  </div>
  <button type="button" class="action" @click="travellers++">Travellers: {{ travellers }}</button>
</template>
