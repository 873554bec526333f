! What the micro arithmetic does to the bits of two numbers. Each number has at most 32 significant
! bits, so a double holds it exactly.
module micro_operations
  use, intrinsic :: iso_fortran_env, only: int64, real64
  implicit none (type, external)
  private
  public :: round_to_24_bits, cut_to_32_bits, sum_of, product_of, quotient_of

  integer(int64), parameter :: half = 2**16  ! the processor multiplied and divided 16-bit words

contains

  ! Ties go away from zero.
  pure real(real64) function round_to_24_bits(x)
    real(real64), intent(in) :: x

    round_to_24_bits = scale(anint(scale(fraction(x), 24)), exponent(x) - 24)
  end function round_to_24_bits

  pure real(real64) function cut_to_32_bits(x)
    real(real64), intent(in) :: x

    cut_to_32_bits = scale(aint(scale(fraction(x), 32)), exponent(x) - 32)
  end function cut_to_32_bits

  pure integer(int64) function mantissa(x)
    real(real64), intent(in) :: x

    mantissa = int(scale(abs(fraction(x)), 32), int64)
  end function mantissa

  ! The exact sum, cut to 32 bits.
  pure real(real64) function sum_of(x, y)
    real(real64), intent(in) :: x, y
    real(real64) :: total, lost

    total = x + y
    lost = merge(y - (total - x), x - (total - y), abs(x) > abs(y))
    ! A double that was rounded away from zero may have crossed the place of the cut.
    if (lost*total < 0) total = nearest(total, -total)
    sum_of = cut_to_32_bits(total)
  end function sum_of

  ! Three products of 16-bit halves. The fourth, low by low, is left out.
  pure real(real64) function product_of(x, y)
    real(real64), intent(in) :: x, y
    integer(int64) :: a, b, top

    a = mantissa(x)
    b = mantissa(y)
    top = (a/half)*(b/half) + (a/half)*mod(b, half)/half + mod(a, half)*(b/half)/half
    product_of = sign(scale(real(top, real64), exponent(x) + exponent(y) - 32), x*y)
  end function product_of

  ! A division by the divisor's high half, after the dividend is reduced for its low half.
  pure real(real64) function quotient_of(x, y)
    real(real64), intent(in) :: x, y  ! y is not zero
    integer(int64) :: dividend, high, low, top

    dividend = mantissa(x)/2
    high = mantissa(y)/half
    low = mod(mantissa(y), half)
    dividend = dividend - (dividend/half)*low/high
    top = dividend*half/high
    quotient_of = sign(scale(real(top, real64), exponent(x) - exponent(y) - 31), x*y)
  end function quotient_of
end module micro_operations
