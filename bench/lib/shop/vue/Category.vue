<script setup>
import { RouterLink } from '@esmx/router-vue';
import FacetGroup from './FacetGroup.vue';
import ProductCard from './ProductCard.vue';

defineProps({ category: Object });
</script>

<template>
  <div class="category">
    <nav aria-label="Breadcrumb">
      <RouterLink to="/">Home</RouterLink>
      <RouterLink :to="`/shop/${category.slug}`">{{ category.title }}</RouterLink>
    </nav>
    <h1>{{ category.title }}</h1>
    <p>{{ category.total }} products</p>
    <form class="facets">
      <FacetGroup v-for="{ name, options } in category.facets" :key="name" :name="name" :options="options" />
    </form>
    <ul class="products">
      <li v-for="product in category.products" :key="product.id">
        <ProductCard :product="product" :category="category.slug" />
      </li>
    </ul>
    <nav aria-label="Pages">
      <RouterLink v-for="page in [2, 3]" :key="page" :to="`/shop/${category.slug}?page=${page}`">{{ page }}</RouterLink>
    </nav>
  </div>
</template>
