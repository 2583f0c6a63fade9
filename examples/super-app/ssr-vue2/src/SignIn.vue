<script setup lang="ts">
import { useRoute } from '@esmx/router-vue';

const route = useRoute();
</script>

<template>
  <form class="card stack" method="post" action="/api/sign-in">
    <h2>Sign in to a demo account</h2>
    <p class="muted">Any account name will do. The password is <b>demo</b>.</p>
    <p v-if="route.query.refused" role="alert">That did not work. Give a name, and the password above.</p>
    <label>Account name <input name="account" value="demo" maxlength="40" required></label>
    <label>Password <input name="password" type="password" value="demo" required></label>
    <input type="hidden" name="next" :value="route.query.next">
    <button type="submit" class="button">Sign in</button>
  </form>
</template>

<style scoped>
form {
  max-width: 28rem;
}
label {
  display: grid;
  gap: 0.25rem;
}
input {
  padding: 0.5rem 0.75rem;
  border: 1px solid #a9b2a8;
  border-radius: 0.5rem;
}
[role="alert"] {
  color: #b0301c;
}
</style>
