! The software floating point of the microcomputer that printed the march tables. Every rule is
! inferred from those tables, and docs/recovery.md gives the evidence. The tables say nothing of
! its range, its traps or its library, so those are the VAX's.
!
! A variable holds 24 bits. An operator's result has a type of its own, with 32 bits, and the
! assignment that stores it rounds it. So the statements that use this module need no change.
module arithmetic_micro
  use, intrinsic :: iso_fortran_env, only: real64
  use arithmetic_vax, only: vax_f, wp, abs, dble, max, sqrt, reserved, check_vax => check, &
                            power_vax => power, rounded_vax => rounded, sine_vax => sine
  use micro_operations, only: product_of, quotient_of, round_to_24_bits, sum_of
  use statuses, only: division_by_zero, ok
  implicit none (type, external)
  private
  public :: arithmetic, wp, micro_f, rounded, stored, sine, power, check

  character(len=*), parameter :: arithmetic = "micro"
  real(real64), parameter :: smallest = 2.0_real64**(-128)
  real(real64), parameter :: largest = 2.0_real64**127 - 2.0_real64**103

  type :: micro_f
    type(vax_f) :: held  ! the value and its trap
  end type micro_f

  type, extends(micro_f) :: accumulator
  end type accumulator

  include "operators.inc"
  interface assignment(=)
    module procedure assign_result
  end interface

contains

  elemental type(micro_f) function rounded(x)
    real(real64), intent(in) :: x

    rounded%held = rounded_vax(x)
  end function rounded

  ! X as a variable would hold it. A function's arguments and its answer are stored too.
  type(micro_f) function stored(x)
    class(micro_f), intent(in) :: x

    stored%held = in_24_bits(x)
  end function stored

  type(vax_f) function in_24_bits(x)
    class(micro_f), intent(in) :: x

    in_24_bits = x%held
    if (x%held%trap == ok) in_24_bits = rounded_vax(x%held%value)
  end function in_24_bits

  ! What an operator leaves in the accumulator.
  type(vax_f) function outcome(a, sign, b)
    class(micro_f), intent(in) :: a, b
    character(len=1), intent(in) :: sign
    real(real64) :: x, y, answer

    outcome = merge(a%held, b%held, a%held%trap /= ok)
    if (outcome%trap /= ok) return
    x = a%held%value
    y = b%held%value
    ! The accumulator was needed to compute B, so A waited in a variable.
    select type (b)
    type is (accumulator)
      x = round_to_24_bits(x)
    end select
    select case (sign)
    case ("+")
      answer = sum_of(x, y)
    case ("-")
      answer = sum_of(x, -y)
    case ("*")
      answer = product_of(x, y)
    case default
      if (abs(y) <= 0) then
        outcome = reserved(division_by_zero)
        return
      end if
      answer = quotient_of(x, y)
    end select
    outcome = vax_f(answer, ok)
    if (abs(answer) < smallest .or. abs(answer) > largest) outcome = rounded_vax(answer)
  end function outcome

  subroutine check(values, status)
    type(micro_f), intent(in) :: values(:)
    integer, intent(out) :: status

    call check_vax(values%held, status)
  end subroutine check

  type(accumulator) function add(a, b)
    class(micro_f), intent(in) :: a, b

    add%held = outcome(a, "+", b)
  end function add

  type(accumulator) function subtract(a, b)
    class(micro_f), intent(in) :: a, b

    subtract%held = outcome(a, "-", b)
  end function subtract

  type(accumulator) function multiply(a, b)
    class(micro_f), intent(in) :: a, b

    multiply%held = outcome(a, "*", b)
  end function multiply

  type(accumulator) function divide(a, b)
    class(micro_f), intent(in) :: a, b

    divide%held = outcome(a, "/", b)
  end function divide

  type(accumulator) function add_literal(a, b)
    class(micro_f), intent(in) :: a
    real(wp), intent(in) :: b

    add_literal%held = outcome(a, "+", rounded(b))
  end function add_literal

  type(accumulator) function literal_times(a, b)
    real(wp), intent(in) :: a
    class(micro_f), intent(in) :: b

    literal_times%held = outcome(rounded(a), "*", b)
  end function literal_times

  type(accumulator) function integer_times(a, b)
    integer, intent(in) :: a
    class(micro_f), intent(in) :: b

    integer_times%held = outcome(rounded(real(a, real64)), "*", b)
  end function integer_times

  type(accumulator) function times_integer(a, b)
    class(micro_f), intent(in) :: a
    integer, intent(in) :: b

    times_integer%held = outcome(a, "*", rounded(real(b, real64)))
  end function times_integer

  type(accumulator) function integer_over(a, b)
    integer, intent(in) :: a
    class(micro_f), intent(in) :: b

    integer_over%held = outcome(rounded(real(a, real64)), "/", b)
  end function integer_over

  type(accumulator) function over_integer(a, b)
    class(micro_f), intent(in) :: a
    integer, intent(in) :: b

    over_integer%held = outcome(a, "/", rounded(real(b, real64)))
  end function over_integer

  type(accumulator) function negate(a)
    class(micro_f), intent(in) :: a

    negate%held = outcome(rounded(0.0_real64), "-", a)
  end function negate

  type(micro_f) function magnitude(a)
    class(micro_f), intent(in) :: a

    magnitude%held = abs(in_24_bits(a))
  end function magnitude

  type(micro_f) function root(a)
    class(micro_f), intent(in) :: a

    root%held = sqrt(in_24_bits(a))
  end function root

  type(micro_f) function sine(a)
    class(micro_f), intent(in) :: a

    sine%held = sine_vax(in_24_bits(a))
  end function sine

  type(micro_f) function power(a, b)
    class(micro_f), intent(in) :: a, b

    power%held = power_vax(in_24_bits(a), in_24_bits(b))
  end function power

  type(micro_f) function larger(a, b)
    class(micro_f), intent(in) :: a, b

    larger%held = max(in_24_bits(a), in_24_bits(b))
  end function larger

  logical function below_integer(a, b)
    class(micro_f), intent(in) :: a
    integer, intent(in) :: b

    below_integer = a%held%value < b
  end function below_integer

  logical function at_most(a, b)
    class(micro_f), intent(in) :: a, b

    at_most = a%held%value <= b%held%value
  end function at_most

  logical function at_least(a, b)
    class(micro_f), intent(in) :: a, b

    at_least = a%held%value >= b%held%value
  end function at_least

  elemental real(real64) function as_double(a)
    type(micro_f), intent(in) :: a

    as_double = a%held%value
  end function as_double

  subroutine assign_result(a, b)
    type(micro_f), intent(out) :: a
    type(accumulator), intent(in) :: b

    a%held = in_24_bits(b)
  end subroutine assign_result

  elemental subroutine assign_integer(a, b)
    type(micro_f), intent(out) :: a
    integer, intent(in) :: b

    a = rounded(real(b, real64))
  end subroutine assign_integer

  elemental subroutine assign_literal(a, b)
    type(micro_f), intent(out) :: a
    real(wp), intent(in) :: b

    a = rounded(b)
  end subroutine assign_literal
end module arithmetic_micro
