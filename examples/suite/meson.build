project('fin', 'fortran')
fin = executable('fin', 'fin.f90')

results = custom_target(command: fin, output: ['fin.log', 'profile.dat'])
foreach n : [0, 1]
  name = import('fs').name(results[n].full_path())
  test(name, find_program('pycond'),
       args: ['compare', files('expected' / name), results[n], '--rules', files('rules.toml')])
endforeach
