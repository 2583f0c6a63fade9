<script setup>
defineProps({ name: String, options: Array });
</script>

<template>
  <fieldset>
    <legend>{{ name }}</legend>
    <label v-for="{ value, count } in options" :key="value">
      <input type="checkbox" :name="name" :value="value">
      {{ value }}
      <small>{{ count }}</small>
    </label>
  </fieldset>
</template>
