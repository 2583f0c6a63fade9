<script setup lang="ts">
import { ElButton } from 'element-plus';
</script>

<template>
  <ElButton type="primary">Element Plus</ElButton>
</template>
