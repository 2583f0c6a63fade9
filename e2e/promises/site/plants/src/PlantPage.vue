<script setup>
import { Await, RouterLink, useLoaderData } from '@esmx/router-vue';
import { inject, ref } from 'vue';

const data = useLoaderData();
const team = inject('team');
const clicks = ref(0);
</script>

<template>
  <h1>{{ team }}: {{ data.name }}</h1>
  <button type="button" @click="clicks++">Clicks {{ clicks }}</button>
  <Await :value="data.late">
    <template #default="{ value }"><p>{{ value }}</p></template>
    <template #fallback>Waiting</template>
  </Await>
  <RouterLink to="/plants/cactus">Next</RouterLink>
</template>

<style scoped>
h1 {
  color: rgb(0, 100, 0);
}
</style>
