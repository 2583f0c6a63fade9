<script setup lang="ts">
import { useLoaderData } from '@esmx/router-vue';
import type { Topic } from './help';

const topic = useLoaderData<Topic>();
</script>

<template>
  <article class="card stack">
    <h2>{{ topic.title }}</h2>
    <p class="muted">{{ topic.text }}</p>
  </article>
</template>
