import { defineVueApp } from '@esmx/router-vue';
import { defineComponent, h, ref } from 'vue';

const component = defineComponent({
  props: ['label'],
  setup(props) {
    const clicks = ref(0);
    return () => h('button', { onClick: () => clicks.value++ }, `${props.label} ${clicks.value}`);
  },
});

export default defineVueApp({ component });
