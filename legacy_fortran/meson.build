# Without OpenMP a batch of cases runs on one thread. flang's is still experimental.
openmp = dependency(fortran.get_id() == 'gcc' ? 'openmp' : '', language: 'fortran', required: false)

# The routines that have a twin must round as written: no fused multiply-add, and no
# vectoriser, which would call a vector libm with other last bits.
faithful_args = ['-ffp-contract=off'] + fortran.get_supported_arguments('-fno-tree-vectorize', '-frecursive')

support = static_library(
  'support',
  'support/statement_trace.f90',
  'support/build_facts.f90',
  'support/statuses.f90',
  'support/arithmetic_double.f90',
  'support/arithmetic_single.f90',
  'support/arithmetic_vax.f90',
  'support/micro_operations.f90',
  'support/arithmetic_micro.f90',
  fortran_args: faithful_args,
  dependencies: openmp,
)

# Each folder adds its static libraries and its API module.
libraries = [support]
api_sources = files('api/support_api.f90')

subdir('heritage')
subdir('corrected')
subdir('tuned')
subdir('api')
