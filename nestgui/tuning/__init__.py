"""For those who tune methods: past runs, the adaptive searches' memory, and studies."""
