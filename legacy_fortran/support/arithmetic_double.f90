! IEEE double. The other arithmetics export the same names, so one source serves all four.
module arithmetic_double
  use, intrinsic :: ieee_arithmetic, only: ieee_quiet_nan, ieee_value
  use, intrinsic :: iso_fortran_env, only: real64
  use statuses, only: not_finite, ok
  implicit none (type, external)
  private
  public :: arithmetic, wp, rounded, stored, sine, power, check

  character(len=*), parameter :: arithmetic = "double"
  integer, parameter :: wp = real64

contains

  elemental real(wp) function rounded(x)
    real(real64), intent(in) :: x

    rounded = x
  end function rounded

  ! X as a variable would hold it. Only in the micro arithmetic is that another number.
  real(wp) function stored(x)
    real(wp), intent(in) :: x

    stored = x
  end function stored

  real(wp) function sine(x)
    real(wp), intent(in) :: x

    sine = sin(x)
  end function sine

  real(wp) function power(x, y)
    real(wp), intent(in) :: x, y

    if (x < 0) then
      power = ieee_value(x, ieee_quiet_nan)
    else
      power = x**y
    end if
  end function power

  ! Sets STATUS from the first value that a trap has spoilt.
  subroutine check(values, status)
    real(wp), intent(in) :: values(:)
    integer, intent(out) :: status

    status = merge(ok, not_finite, all(abs(values) <= huge(values)))
  end subroutine check
end module arithmetic_double
