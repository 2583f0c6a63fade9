<script setup lang="ts">
import { ref } from 'vue';

const CITIES = ['Venice', 'Hamburg', 'Nice', 'Narvik'];

const city = ref('Venice');
const breakfast = ref(true);
const travellers = ref(1);

function book(): void {
  ElMessage.success(`Booked to ${city.value}`);
}
</script>

<template>
  <h1>Book a berth</h1>
  <p class="lead">Element Plus comes from a provider, and this file imports none of it.</p>
  <el-card shadow="never">
    <el-form label-position="top" size="large">
      <el-form-item label="Destination">
        <el-select v-model="city">
          <el-option v-for="each in CITIES" :key="each" :value="each" />
        </el-select>
      </el-form-item>
      <el-form-item label="Breakfast">
        <el-switch v-model="breakfast" />
      </el-form-item>
      <el-button type="primary" @click="travellers++">Travellers: {{ travellers }}</el-button>
      <el-button @click="book">Book</el-button>
    </el-form>
  </el-card>
</template>
