! VAX F_floating: 24 significant bits, ties away from zero, magnitudes from 2**-128 to just under
! 2**127, underflow to zero, one zero, no infinity.
!
! A sum, product, quotient or root of two such numbers, taken in double and rounded again, is the
! correctly rounded one. Fortran cannot unwind, so a trap yields a reserved operand that spoils all
! it touches until CHECK turns it into a status.
module arithmetic_vax
  use, intrinsic :: ieee_arithmetic, only: ieee_quiet_nan, ieee_value
  use, intrinsic :: iso_fortran_env, only: real64
  use statuses, only: division_by_zero, invalid_operand, ok, overflow
  implicit none (type, external)
  private
  public :: arithmetic, wp, vax_f, rounded, stored, reserved, sine, power, check

  character(len=*), parameter :: arithmetic = "vax"
  integer, parameter :: wp = real64  ! the kind of literals, which are rounded where they are used

  type :: vax_f
    real(real64) :: value  ! NaN in a reserved operand
    integer :: trap
  end type vax_f

  include "operators.inc"

contains

  elemental type(vax_f) function rounded(x)
    real(real64), intent(in) :: x
    real(real64) :: nearest_f

    if (.not. abs(x) < 2.0_real64**128) then
      rounded = reserved(overflow)
      return
    end if
    nearest_f = scale(anint(scale(fraction(x), 24)), exponent(x) - 24)
    if (abs(nearest_f) >= 2.0_real64**127) then
      rounded = reserved(overflow)
    else if (abs(nearest_f) < 2.0_real64**(-128)) then
      rounded = vax_f(0.0_real64, ok)
    else
      rounded = vax_f(nearest_f, ok)
    end if
  end function rounded

  type(vax_f) function stored(x)
    type(vax_f), intent(in) :: x

    stored = x
  end function stored

  elemental type(vax_f) function reserved(trap)
    integer, intent(in) :: trap

    reserved = vax_f(ieee_value(1.0_real64, ieee_quiet_nan), trap)
  end function reserved

  ! EXACT rounded, unless an operand is already reserved.
  elemental type(vax_f) function outcome(a, b, exact)
    type(vax_f), intent(in) :: a, b
    real(real64), intent(in) :: exact

    if (a%trap /= ok) then
      outcome = a
    else if (b%trap /= ok) then
      outcome = b
    else
      outcome = rounded(exact)
    end if
  end function outcome

  subroutine check(values, status)
    type(vax_f), intent(in) :: values(:)
    integer, intent(out) :: status
    integer :: n

    status = ok
    do n = size(values), 1, -1
      if (values(n)%trap /= ok) status = values(n)%trap
    end do
  end subroutine check

  elemental type(vax_f) function divide(a, b)
    type(vax_f), intent(in) :: a, b

    if (a%trap == ok .and. abs(b%value) <= 0) then
      divide = reserved(division_by_zero)
    else
      divide = outcome(a, b, a%value/b%value)
    end if
  end function divide

  type(vax_f) function power(x, y)
    type(vax_f), intent(in) :: x, y

    if (x%value < 0) then
      power = reserved(invalid_operand)
    else
      power = outcome(x, y, x%value**y%value)
    end if
  end function power

  type(vax_f) function root(x)
    type(vax_f), intent(in) :: x

    if (x%value < 0) then
      root = reserved(invalid_operand)
    else
      root = outcome(x, x, sqrt(x%value))
    end if
  end function root

  type(vax_f) function add(a, b)
    type(vax_f), intent(in) :: a, b

    add = outcome(a, b, a%value + b%value)
  end function add

  type(vax_f) function subtract(a, b)
    type(vax_f), intent(in) :: a, b

    subtract = outcome(a, b, a%value - b%value)
  end function subtract

  type(vax_f) function multiply(a, b)
    type(vax_f), intent(in) :: a, b

    multiply = outcome(a, b, a%value*b%value)
  end function multiply

  type(vax_f) function negate(a)
    type(vax_f), intent(in) :: a

    negate = outcome(a, a, -a%value)
  end function negate

  type(vax_f) function magnitude(a)
    type(vax_f), intent(in) :: a

    magnitude = outcome(a, a, abs(a%value))
  end function magnitude

  type(vax_f) function sine(a)
    type(vax_f), intent(in) :: a

    sine = outcome(a, a, sin(a%value))
  end function sine

  type(vax_f) function larger(a, b)
    type(vax_f), intent(in) :: a, b

    larger = outcome(a, b, max(a%value, b%value))
  end function larger

  type(vax_f) function add_literal(a, b)
    type(vax_f), intent(in) :: a
    real(wp), intent(in) :: b

    add_literal = a + rounded(b)
  end function add_literal

  type(vax_f) function literal_times(a, b)
    real(wp), intent(in) :: a
    type(vax_f), intent(in) :: b

    literal_times = rounded(a)*b
  end function literal_times

  type(vax_f) function integer_times(a, b)
    integer, intent(in) :: a
    type(vax_f), intent(in) :: b

    integer_times = rounded(real(a, real64))*b
  end function integer_times

  type(vax_f) function times_integer(a, b)
    type(vax_f), intent(in) :: a
    integer, intent(in) :: b

    times_integer = a*rounded(real(b, real64))
  end function times_integer

  type(vax_f) function integer_over(a, b)
    integer, intent(in) :: a
    type(vax_f), intent(in) :: b

    integer_over = rounded(real(a, real64))/b
  end function integer_over

  type(vax_f) function over_integer(a, b)
    type(vax_f), intent(in) :: a
    integer, intent(in) :: b

    over_integer = a/rounded(real(b, real64))
  end function over_integer

  logical function below_integer(a, b)
    type(vax_f), intent(in) :: a
    integer, intent(in) :: b

    below_integer = a%value < b
  end function below_integer

  logical function at_most(a, b)
    type(vax_f), intent(in) :: a, b

    at_most = a%value <= b%value
  end function at_most

  logical function at_least(a, b)
    type(vax_f), intent(in) :: a, b

    at_least = a%value >= b%value
  end function at_least

  elemental real(real64) function as_double(a)
    type(vax_f), intent(in) :: a

    as_double = a%value
  end function as_double

  elemental subroutine assign_integer(a, b)
    type(vax_f), intent(out) :: a
    integer, intent(in) :: b

    a = rounded(real(b, real64))
  end subroutine assign_integer

  elemental subroutine assign_literal(a, b)
    type(vax_f), intent(out) :: a
    real(wp), intent(in) :: b

    a = rounded(b)
  end subroutine assign_literal
end module arithmetic_vax
