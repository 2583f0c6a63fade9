<script setup lang="ts">
import { RouterLink, RouterView } from '@esmx/router-vue';
import { ref } from 'vue';
import { TOPICS } from './help';

const likes = ref(0);
</script>

<template>
  <div class="stack" data-team="ssr-vue2">
    <header class="page-head">
      <img src="./watering-can.svg" alt="" width="120" height="110">
      <div>
        <h1>Your account</h1>
        <p class="muted">Built with Vue 2.7</p>
      </div>
      <button type="button" class="like" title="Like this page" data-testid="counter" @click="likes++">{{ likes }}</button>
    </header>
    <div class="tabs">
      <RouterLink to="/vue2" exact="exact" active-class="current">Overview</RouterLink>
      <RouterLink v-for="topic in TOPICS" :key="topic.id" :to="`/vue2/help/${topic.id}`" active-class="current">
        {{ topic.title }}
      </RouterLink>
    </div>
    <RouterView />
  </div>
</template>
