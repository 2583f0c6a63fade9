<script setup lang="ts">
import { useClassState } from '@esmx/class-state/vue';
import { RouterLink } from '@esmx/router-vue';
import { Cart, formatPrice, Session } from 'ssr-npm-base/shop';

const cart = useClassState(Cart);
const session = useClassState(Session);
</script>

<template>
  <div class="overview">
    <section class="card stack" aria-label="Saved cart">
      <h2>Saved cart</h2>
      <ul class="list">
        <li v-for="line in cart.lines" :key="line.id" class="row">
          {{ line.name }}
          <span class="stepper">
            <button type="button" :aria-label="`One less ${line.name}`" @click="cart.add(line, -1)">−</button>
            <output>{{ line.quantity }}</output>
            <button type="button" :aria-label="`One more ${line.name}`" @click="cart.add(line)">+</button>
          </span>
        </li>
        <li v-if="cart.count === 0" class="muted">The cart is empty.</li>
      </ul>
      <div class="row">
        <b>{{ formatPrice(cart.total) }}</b>
        <RouterLink to="/react" class="button quiet">Check out</RouterLink>
      </div>
    </section>
    <form v-if="session.account" class="card stack" method="post" action="/api/sign-out">
      <h2>Hello, {{ session.account }}</h2>
      <p class="muted">This is a demo account. Signing out forgets its orders.</p>
      <button type="submit" class="button">Sign out</button>
    </form>
    <section v-else class="card stack">
      <h2>Hello, guest</h2>
      <p class="muted">Use a demo account to place orders and to open them.</p>
      <RouterLink to="/vue2/sign-in" class="button">Sign in</RouterLink>
    </section>
  </div>
</template>

<style scoped>
.overview {
  display: flex;
  flex-wrap: wrap;
  gap: 1.25rem;
  align-items: start;
}
.overview > * {
  flex: 1 1 20rem;
}
.stepper {
  display: flex;
  align-items: center;
  border-radius: 2rem;
  background: var(--tint);
}
.stepper > * {
  min-width: 2rem;
  padding-block: 0.25rem;
  text-align: center;
}
</style>
