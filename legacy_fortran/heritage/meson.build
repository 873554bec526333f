heritage_sources = files(
  'simps.f90', 'start.f90', 'profile.f90', 'step.f90', 'surface.f90', 'energy.f90',
  'secant.f90', 'setup.f90', 'listing.f90', 'tables.f90', '../api/heritage_entry.f90',
)

heritage_variants = []
foreach arithmetic : ['vax', 'micro', 'single', 'double']
  foreach suffix, tracing : {'': [], '_traced': ['--traced']}
    heritage_variants += custom_target(
      input: heritage_sources,
      output: 'heritage_' + arithmetic + suffix + '.f90',
      command: [expand_fortran, '@OUTPUT@', '@INPUT@', '--arithmetic', arithmetic, tracing],
      depend_files: expand_fortran_needs,
    )
  endforeach
endforeach

libraries += static_library(
  'heritage',
  heritage_variants,
  fortran_args: faithful_args,
  link_with: support,
)
api_sources += files('../api/heritage_api.f90')
