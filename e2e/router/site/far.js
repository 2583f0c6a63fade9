export default { children: [{ path: '', head: { title: 'From afar' } }] };
