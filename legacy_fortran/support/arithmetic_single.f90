! IEEE single. Sines and powers are computed in double and rounded once, because single-precision
! libraries differ in the last bit.
module arithmetic_single
  use, intrinsic :: iso_fortran_env, only: real32, real64
  use arithmetic_double, only: check_double => check, power_double => power
  implicit none (type, external)
  private
  public :: arithmetic, wp, rounded, stored, sine, power, check

  character(len=*), parameter :: arithmetic = "single"
  integer, parameter :: wp = real32

contains

  elemental real(wp) function rounded(x)
    real(real64), intent(in) :: x

    rounded = real(x, wp)
  end function rounded

  real(wp) function stored(x)
    real(wp), intent(in) :: x

    stored = x
  end function stored

  real(wp) function sine(x)
    real(wp), intent(in) :: x

    sine = rounded(sin(real(x, real64)))
  end function sine

  real(wp) function power(x, y)
    real(wp), intent(in) :: x, y

    power = rounded(power_double(real(x, real64), real(y, real64)))
  end function power

  subroutine check(values, status)
    real(wp), intent(in) :: values(:)
    integer, intent(out) :: status

    call check_double(real(values, real64), status)
  end subroutine check
end module arithmetic_single
