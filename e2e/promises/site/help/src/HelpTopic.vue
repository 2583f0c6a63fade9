<script setup>
import { ref } from 'vue';

const clicks = ref(0);
</script>

<template>
  <h1>Help: {{ $route.params.topic }}</h1>
  <button type="button" @click="clicks++">Clicks {{ clicks }}</button>
  <RouterLink to="/delivery">Next</RouterLink>
</template>

<style scoped>
h1 {
  color: rgb(100, 0, 0);
}
</style>
