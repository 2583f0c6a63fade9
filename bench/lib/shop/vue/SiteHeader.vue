<script setup>
import { RouterLink } from '@esmx/router-vue';
import { ref } from 'vue';
import { CATEGORIES } from './menu.js';

const isOpen = ref(false);
</script>

<template>
  <header class="masthead">
    <RouterLink to="/" class="logo">Hearth</RouterLink>
    <button type="button" id="menu" :aria-expanded="isOpen" @click="isOpen = true">Menu</button>
    <nav aria-label="Categories">
      <ul>
        <li v-for="{ path, label } in CATEGORIES" :key="path">
          <RouterLink :to="path">{{ label }}</RouterLink>
        </li>
      </ul>
    </nav>
    <RouterLink to="/help/basket">Basket</RouterLink>
  </header>
</template>
