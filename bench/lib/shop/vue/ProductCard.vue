<script setup>
import { RouterLink } from '@esmx/router-vue';
import { ref } from 'vue';
import PriceTag from './PriceTag.vue';
import StarRating from './StarRating.vue';

defineProps({ product: Object, category: String });

const isAdded = ref(false);
</script>

<template>
  <article class="card" :class="{ 'sold-out': !product.inStock }">
    <img :src="product.image.src" :width="product.image.width" :height="product.image.height" alt="" loading="lazy">
    <span v-if="product.isNew" class="badge">New</span>
    <h3>
      <RouterLink :to="`/shop/${category}/${product.slug}`" class="name">{{ product.name }}</RouterLink>
    </h3>
    <p class="brand">{{ product.brand }}</p>
    <p class="summary">{{ product.summary }}</p>
    <StarRating :average="product.rating.average" :count="product.rating.count" />
    <ul class="colours">
      <li v-for="colour in product.colours" :key="colour">{{ colour }}</li>
    </ul>
    <dl class="details">
      <template v-for="{ label, value } in product.details" :key="label">
        <dt>{{ label }}</dt>
        <dd>{{ value }}</dd>
      </template>
    </dl>
    <PriceTag :now="product.price" :before="product.formerPrice" />
    <button type="button" :disabled="!product.inStock" :aria-pressed="isAdded" @click="isAdded = true">
      {{ isAdded ? 'In your basket' : 'Add to basket' }}
    </button>
  </article>
</template>
