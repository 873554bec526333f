corrected_sources = files('film_grid.f90', 'film_start.f90', 'film_step.f90', 'film_march.f90')
corrected_sources += files(
  'layers_mesh.f90',
  'layers_plane.f90',
  'layers_newton.f90',
  'layers_march.f90',
)

corrected_traced = custom_target(
  input: corrected_sources,
  output: 'corrected_traced.f90',
  command: [expand_fortran, '@OUTPUT@', '@INPUT@', '--traced'],
  depend_files: expand_fortran_needs,
)

# The scheme calls no libm, so the vectoriser cannot change its bits. It stays on: this code is
# the baseline of the benchmarks. Some routines take i and k only for the trace to record.
corrected_args = ['-ffp-contract=off'] + fortran.get_supported_arguments(
  '-frecursive',
  '-Wno-unused-dummy-argument',
)

corrected = static_library(
  'corrected',
  'film_model.f90',
  'layers_model.f90',
  corrected_sources,
  fortran_args: corrected_args,
)

libraries += corrected
libraries += static_library(
  'corrected_traced',
  corrected_traced,
  fortran_args: faithful_args,
  link_with: [corrected, support],
)
api_sources += files('../api/corrected_api.f90')
