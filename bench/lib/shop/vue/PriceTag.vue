<script setup>
defineProps({ now: Number, before: Number });

const euros = (cents) => `€${(cents / 100).toFixed(2)}`;
</script>

<template>
  <p class="price">
    <strong>{{ euros(now) }}</strong>
    <del v-if="before">{{ euros(before) }}</del>
  </p>
</template>
