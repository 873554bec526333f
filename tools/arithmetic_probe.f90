! Prints one line for each way in which the compiler departs from IEEE arithmetic as written.
program arithmetic_probe
  use, intrinsic :: iso_fortran_env, only: int64, real32, real64
  implicit none (type, external)

  ! Volatile, so that the optimiser cannot know the values.
  real(real64), volatile :: one = 1, five = 5, zero = 0, large = 2.0_real64**53, stored
  real(real64), volatile :: smallest = tiny(1.0_real64)
  real(real64) :: x

  call expect(digits(1.0) == 24 .and. digits(1.0_real32) == 24 .and. digits(x) == 53 &
              .and. digits(1) == 31, "changes the declared precision")
  stored = smallest/4
  call expect(transfer(stored, 1_int64) /= 0, "flushes subnormal numbers to zero")
  x = large
  stored = one + x - x
  call expect(stored < 1, "reorders sums or keeps extra digits")
  stored = five/3
  call expect(transfer(stored, 1_int64) == transfer(5.0_real64/3, 1_int64), &
              "multiplies by a reciprocal in place of dividing")
  stored = -zero
  stored = stored + 0
  call expect(transfer(stored, 1_int64) == 0, "ignores the sign of zero")
  stored = zero/zero
  x = stored
  call expect(x /= x, "assumes that no number is NaN")

contains

  subroutine expect(holds, fault)
    logical, intent(in) :: holds
    character(len=*), intent(in) :: fault

    if (.not. holds) print "(a)", fault
  end subroutine expect
end program arithmetic_probe
