<script setup lang="ts">
import { ref } from 'vue';
import { VBtn } from 'vuetify/components/VBtn';

const travellers = ref(1);
</script>

<template>
  <h1>Luggage</h1>
  <VBtn color="primary" @click="travellers++">Travellers: {{ travellers }}</VBtn>
</template>
