<script setup>
import { RouterLink } from '@esmx/router-vue';
import { FOOTER } from './menu.js';
</script>

<template>
  <footer class="footer">
    <section v-for="{ title, links } in FOOTER" :key="title">
      <h2>{{ title }}</h2>
      <ul>
        <li v-for="{ path, label } in links" :key="path">
          <RouterLink :to="path">{{ label }}</RouterLink>
        </li>
      </ul>
    </section>
    <small>© Hearth</small>
  </footer>
</template>
