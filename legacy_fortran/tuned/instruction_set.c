/* The widest vectors that both the processor and the operating system support. */
int pycond_instruction_set(void) {
#if defined(WIDE_VECTORS) && defined(__GNUC__)
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("fma")) return 0;
  if (__builtin_cpu_supports("avx512f")) return 2;
  if (__builtin_cpu_supports("avx2")) return 1;
#endif
  return 0;
}
