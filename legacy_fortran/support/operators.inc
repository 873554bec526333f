! The operators that the 1991 statements need. Each emulated arithmetic defines these procedures.
  public :: abs, dble, max, sqrt
  public :: assignment(=), operator(+), operator(-), operator(*), operator(/)
  public :: operator(<), operator(<=), operator(>=)

  interface assignment(=)
    module procedure assign_integer, assign_literal
  end interface
  interface operator(+)
    module procedure add, add_literal
  end interface
  interface operator(-)
    module procedure subtract, negate
  end interface
  interface operator(*)
    module procedure multiply, integer_times, literal_times, times_integer
  end interface
  interface operator(/)
    module procedure divide, integer_over, over_integer
  end interface
  interface operator(<)
    module procedure below_integer
  end interface
  interface operator(<=)
    module procedure at_most
  end interface
  interface operator(>=)
    module procedure at_least
  end interface
  interface abs
    module procedure magnitude
  end interface
  interface dble
    module procedure as_double
  end interface
  interface max
    module procedure larger
  end interface
  interface sqrt
    module procedure root
  end interface
