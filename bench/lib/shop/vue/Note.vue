<template>
  <p>This page is there so that every link leads to a route.</p>
</template>
