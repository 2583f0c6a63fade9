<script setup lang="ts">
import { useRoute } from '@esmx/router-vue';
import { useQuery } from '@tanstack/vue-query';
import { getAccount } from 'libs-router/api';
import { onServerPrefetch, ref } from 'vue';

const route = useRoute();
const { data, suspense } = useQuery({ queryKey: ['account'], queryFn: () => getAccount(route) });
onServerPrefetch(suspense);
const travellers = ref(1);
</script>

<template>
  <h1>Tickets for {{ data?.name ?? '…' }}</h1>
  <p class="lead">The server ran this query. The browser starts from its answer.</p>
  <div class="cards">
    <div v-for="{ berth, train } in data?.tickets" :key="train.id" class="card">
      <strong>{{ train.from }} → {{ train.to }}</strong>
      <span>{{ train.leaves }}, berth {{ berth }}, €{{ train.price * travellers }}</span>
    </div>
  </div>
  <button type="button" class="action" @click="travellers++">Travellers: {{ travellers }}</button>
</template>
