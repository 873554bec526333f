"""The twin of legacy_fortran/corrected/layers_*.f90, which has the comments."""
