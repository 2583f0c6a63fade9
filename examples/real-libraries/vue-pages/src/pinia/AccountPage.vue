<script setup lang="ts">
import { useRoute } from '@esmx/router-vue';
import { useTickets, useVisitor } from './stores';

const visitor = useVisitor();
const tickets = useTickets();
await tickets.load(useRoute());
</script>

<template>
  <h1>Good evening, {{ visitor.name }}</h1>
  <p class="lead">The server filled two stores. The browser starts from their state.</p>
  <div class="cards">
    <div v-for="{ berth, train } in tickets.all" :key="train.id" class="card">
      <strong>{{ train.from }} → {{ train.to }}</strong>
      <span>{{ train.leaves }}, berth {{ berth }}, €{{ train.price * visitor.travellers }}</span>
    </div>
  </div>
  <button type="button" class="action" @click="visitor.travellers++">Travellers: {{ visitor.travellers }}</button>
</template>
