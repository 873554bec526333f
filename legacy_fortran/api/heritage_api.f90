! Wrapped for Python: any 1991 routine, in any arithmetic, traced or not.
module heritage_api
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none (type, external)
  private
  public :: call_heritage

contains

  subroutine call_heritage(variant, routine, n, names, given, planes, answer, last, status)
    use heritage_entry_vax, only: vax => enter
    use heritage_entry_vax_traced, only: vax_traced => enter
    use heritage_entry_micro, only: micro => enter
    use heritage_entry_micro_traced, only: micro_traced => enter
    use heritage_entry_single, only: single => enter
    use heritage_entry_single_traced, only: single_traced => enter
    use heritage_entry_double, only: double => enter
    use heritage_entry_double_traced, only: double_traced => enter
    use statuses, only: bad_call
    character(len=*), intent(in) :: variant, routine, names
    integer, intent(in) :: n
    real(real64), intent(in) :: given(:)
    real(real64), intent(inout) :: planes(:, :, :), answer(:)
    integer, intent(out) :: last, status
    procedure(vax), pointer :: enter

    last = 0
    status = bad_call
    enter => null()
    if (variant == "vax") enter => vax
    if (variant == "vax_traced") enter => vax_traced
    if (variant == "micro") enter => micro
    if (variant == "micro_traced") enter => micro_traced
    if (variant == "single") enter => single
    if (variant == "single_traced") enter => single_traced
    if (variant == "double") enter => double
    if (variant == "double_traced") enter => double_traced
    if (associated(enter)) call enter(routine, n, names, given, planes, answer, last, status)
  end subroutine call_heritage
end module heritage_api
