"""Makes and builds a copy of anyone's Fortran that records its assignments."""
