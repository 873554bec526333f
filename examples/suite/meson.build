project('fin', 'fortran')
fin = executable('fin', 'fin.f90')

outputs = ['fin.log', 'profile.dat']
results = custom_target(command: fin, output: outputs)
foreach name : outputs
  pair = [files('expected' / name), meson.current_build_dir() / name]
  test(name, find_program('pycond'), depends: results,
       args: ['compare', pair, '--rules', files('rules.toml')])
endforeach
