binding = custom_target(
  'binding',
  input: api_sources,
  output: ['wrapped.py', 'shims.f90', '_wrappedmodule.c'],
  command: [wrap_fortran, '@OUTDIR@', '@INPUT@'],
  install: true,
  install_dir: [py.get_install_dir() / '_pycond_fortran', false, false],
)

includes = run_command(
  build_python,
  '-c', 'import numpy, numpy.f2py; print(numpy.get_include()); print(numpy.f2py.get_include())',
  check: true,
).stdout().splitlines()

# Copied, because meson refuses absolute paths into the source tree, where .venv may be.
fortranobject = custom_target(
  'fortranobject',
  output: 'fortranobject.c',
  command: [build_python, '-c', 'import shutil, sys; shutil.copy(*sys.argv[1:])', includes[1] / 'fortranobject.c', '@OUTPUT@'],
)

api = static_library('api', api_sources, link_with: libraries, dependencies: openmp)

py.extension_module(
  '_wrapped',
  binding[1],
  binding[2],
  fortranobject,
  c_args: ['-I' + includes[0], '-I' + includes[1]],
  fortran_args: fortran.get_supported_arguments('-frecursive'),
  link_with: [api] + libraries,
  dependencies: openmp,
  # Python on Windows does not look for the Fortran runtime's DLLs on the PATH.
  link_args: host_machine.system() == 'windows' and fortran.get_id() == 'gcc' ? ['-static'] : [],
  link_language: 'fortran',
  install: true,
  subdir: '_pycond_fortran',
)
