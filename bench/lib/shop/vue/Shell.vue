<script setup>
import SiteFooter from './SiteFooter.vue';
import SiteHeader from './SiteHeader.vue';
</script>

<template>
  <div class="shell">
    <SiteHeader />
    <main><slot /></main>
    <SiteFooter />
  </div>
</template>
