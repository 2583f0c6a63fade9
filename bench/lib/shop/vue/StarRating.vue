<script setup>
defineProps({ average: Number, count: Number });
</script>

<template>
  <div class="rating" :title="`${average} out of 5`">
    <span v-for="star in 5" :key="star" class="star" :class="{ filled: star <= average }">★</span>
    <span class="count">{{ count }} reviews</span>
  </div>
</template>
