! How the two machines of 1991 turned numbers into text, and text into numbers.
module decimals
  use, intrinsic :: iso_fortran_env, only: real64
  use micro_operations, only: cut_to_32_bits, product_of, round_to_24_bits
  implicit none (type, external)
  private
  public :: print_on_vax, print_on_micro, read_exactly, read_in_24_bits, read_on_micro
  public :: three_decimals, seven_digits

  real(real64), parameter :: ten = 10

contains

  ! The field of a list-directed REAL*4. Decimal ties round up.
  function print_on_vax(x) result(field)
    real(real64), intent(in) :: x
    character(len=:), allocatable :: field
    character(len=16) :: text

    write (text, "(rc, 1p, g15.7e2)") x
    if (abs(x) <= 0) text = "  0.0000000E+00"
    field = text(:15)
    if (index(text, "*") == 0) return
    ! Only IEEE double has an exponent of three digits.
    write (text, "(rc, es16.7e3)") x
    field = " "//trim(adjustl(text))
  end function print_on_vax

  ! Eight digits, cut from a 24-bit fraction between 0.1 and 1. Half a unit of the last place is
  ! added first, but in 24 bits, where it is often lost.
  function print_on_micro(value) result(field)
    real(real64), intent(in) :: value
    character(len=:), allocatable :: field
    character(len=15) :: text
    character(len=8) :: eight
    real(real64) :: x, part
    integer :: shift
    logical :: fixed

    field = "  0.0000000E+00"
    if (abs(value) <= 0) return
    x = round_to_24_bits(abs(value))
    fixed = x >= 1 .and. x < 1.0e7_real64
    if (fixed) x = round_to_24_bits(x + ten**(floor(log10(x)) - 7)/2)
    ! The power of ten is guessed from the binary exponent, then mended by one division.
    shift = floor(-exponent(x)*log10(2.0_real64)) + 1
    part = round_to_24_bits(merge(x*ten**abs(shift), x/ten**abs(shift), shift >= 0))
    do while (part >= 1)
      part = round_to_24_bits(part/10)
      shift = shift - 1
    end do
    if (.not. fixed) part = round_to_24_bits(part + round_to_24_bits(0.5e-8_real64))
    write (eight, "(i8.8)") int(part*1.0e8_real64)
    if (fixed) then
      text = eight(:-shift)//"."//eight(1 - shift:)
    else
      write (text, "(4a, sp, i0.2)") eight(:1), ".", eight(2:), "E", -shift - 1
    end if
    if (value < 0) text = "-"//text(:14)
    field = adjustr(text)
  end function print_on_micro

  real(real64) function read_exactly(text)
    character(len=*), intent(in) :: text

    read (text, *) read_exactly
  end function read_exactly

  ! The digits of TEXT as a whole number, and the power of ten that they lack.
  subroutine split(text, whole, power)
    character(len=*), intent(in) :: text
    real(real64), intent(out) :: whole
    integer, intent(out) :: power
    integer :: letter, point

    letter = scan(trim(text)//"E", "EeDd")
    point = index(text(:letter - 1)//".", ".")
    power = 0
    if (letter < len_trim(text)) read (text(letter + 1:), *) power
    power = power - max(0, letter - point - 1)
    whole = read_exactly(text(:point - 1)//text(point + 1:letter - 1))
  end subroutine split

  function joined(whole, power) result(text)
    real(real64), intent(in) :: whole
    integer, intent(in) :: power
    character(len=400) :: text

    write (text, "(f0.0, 'E', i0)") whole, power
  end function joined

  ! The digits are gathered in one 24-bit number, which is scaled in the accumulator by powers of
  ! ten that have 32 bits.
  real(real64) function read_on_micro(text) result(x)
    character(len=*), intent(in) :: text
    integer :: n, power, step

    call split(text, x, power)
    x = round_to_24_bits(x)
    do n = 3, 0, -1
      step = sign(2**n, power)
      do while (abs(power) >= abs(step))
        x = product_of(x, cut_to_32_bits(ten**step))
        power = power - step
      end do
    end do
    x = round_to_24_bits(x)
  end function read_on_micro

  ! The same reader for an arithmetic with no accumulator, which scales exactly.
  real(real64) function read_in_24_bits(text) result(x)
    character(len=*), intent(in) :: text
    integer :: power

    call split(text, x, power)
    x = read_exactly(joined(round_to_24_bits(x), power))
  end function read_in_24_bits

  ! TEXT read back in 24 bits, and written again with three decimals.
  function three_decimals(text)
    character(len=*), intent(in) :: text
    character(len=400) :: three_decimals

    write (three_decimals, "(rc, f0.3)") round_to_24_bits(read_exactly(text))
  end function three_decimals

  function seven_digits(text)
    character(len=*), intent(in) :: text
    character(len=400) :: seven_digits
    real(real64) :: whole
    integer :: power

    call split(text, whole, power)
    do while (abs(whole) >= 1.0e7_real64)
      whole = anint(whole/10)
      power = power + 1
    end do
    seven_digits = joined(whole, power)
  end function seven_digits
end module decimals
