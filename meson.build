project('pycond', meson_version: '>=1.3', default_options: ['buildtype=release'])

py = import('python').find_installation(pure: false)
build_python = meson.is_cross_build() ? find_program('python3', native: true) : py

# tools/build_backend.py sets this to `python` where it finds no compiler.
choice = run_command(build_python, '-c', 'import os; print(os.getenv("PYCOND_BUILD"))', check: true)
compiled = choice.stdout().strip() != 'python'

if compiled
  add_languages('c', 'fortran', native: false)
  fortran = meson.get_compiler('fortran')
  checked = run_command(
    build_python,
    files('tools/check_compiler.py'),
    meson.is_cross_build() ? 'cross' : 'native',
    '\n'.join(fortran.cmd_array()),
    '\n'.join(get_option('fortran_args')),
    '\n'.join(get_option('fortran_link_args')),
    check: false,
  )
  if checked.returncode() != 0
    error(checked.stderr().strip())
  endif

  expand_fortran = [build_python, files('tools/expand_fortran.py')]
  expand_fortran_needs = files('pycond/harness/tracing/labelled/fortran.py')
  wrap_fortran = [build_python, files('tools/wrap_fortran.py')]
  subdir('legacy_fortran')
endif

caches = run_command(
  build_python,
  '-c', 'import os; os.chdir("pycond"); [print(os.path.relpath(f"{d}/__pycache__")) for d, *_ in os.walk(".")]',
  check: true,
).stdout().splitlines()
site_packages = py.get_install_dir(pure: not compiled)
install_subdir('pycond', install_dir: site_packages, exclude_directories: caches)
# `verify` and `report` quote the Fortran source, so it ships beside the printed numbers.
foreach folder : ['reference_outputs', 'legacy_fortran']
  install_subdir(folder, install_dir: site_packages / 'pycond', exclude_directories: 'build')
endforeach
