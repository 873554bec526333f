# No fast-math. Unroll-and-jam would spill the sums to memory, and the step is quicker inlined.
tuned_args = corrected_args + fortran.get_supported_arguments(
  '-fopenmp-simd',
  '-fno-loop-unroll-and-jam',
  '-fno-semantic-interposition',
  '-finline-limit=2000',
)

# On other processors, or with flang, all three are portable code, and only the first is chosen.
# On Windows too, where GCC does not align the stack for wide vectors.
x86 = (
  host_machine.cpu_family() == 'x86_64'
  and host_machine.system() != 'windows'
  and fortran.has_argument('-mavx512f')
)
instruction_sets = {
  'portable': [],
  'avx2': x86 ? ['-mavx2'] : [],
  'avx512': x86 ? ['-mavx512f', '-mprefer-vector-width=512'] : [],
}
widths = {'one': ['-DLANE_COUNT=1'], 'wide': ['-DLANE_COUNT=8']}

variants = []
foreach instructions, instruction_args : instruction_sets
  foreach width, width_args : widths
    suffix = instructions + '_' + width
    source = custom_target(
      input: ['tuned_layout.f90', 'energy_' + width + '.f90', 'tuned_step.f90', 'tuned_march.f90'],
      output: 'tuned_' + suffix + '.f90',
      command: [expand_fortran, '@OUTPUT@', '@INPUT@', '--arithmetic', suffix],
      depend_files: expand_fortran_needs,
    )
    # A batch gives the same bits on every processor. A lone case waits on each result in turn,
    # and fusing its multiply-adds shortens the wait.
    fused = width == 'one' and instruction_args != [] ? ['-mfma', '-ffp-contract=fast'] : []
    variants += static_library(
      'tuned_' + suffix,
      source,
      fortran_args: ['-cpp'] + tuned_args + instruction_args + width_args + fused,
      link_with: corrected,
    )
  endforeach
endforeach

libraries += variants
libraries += static_library(
  'tuned',
  'tuned_dispatch.f90',
  'instruction_set.c',
  c_args: x86 ? ['-DWIDE_VECTORS'] : [],
  fortran_args: corrected_args,
  link_with: variants + corrected,
)
