<script setup lang="ts">
import { RouterView } from '@esmx/router-vue';
import { ref } from 'vue';

const likes = ref(0);
</script>

<template>
  <div class="stack" data-team="ssr-vue3">
    <header class="page-head">
      <img src="./images/rubber-plant.svg" alt="" width="200" height="200">
      <div>
        <h1>Plant catalogue</h1>
        <p class="muted">Built with Vue 3</p>
      </div>
      <button type="button" class="like" title="Like this page" data-testid="counter" @click="likes++">{{ likes }}</button>
    </header>
    <RouterView />
  </div>
</template>
