! Wrapped for Python: any 1991 routine, in any arithmetic, traced or not.
module heritage_api
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none (type, external)
  private
  public :: call_heritage

contains

  subroutine call_heritage(variant, routine, n, given, planes, answer, last, status)
    use heritage_entry_vax, only: vax => enter
    use heritage_entry_vax_traced, only: vax_traced => enter
    use heritage_entry_micro, only: micro => enter
    use heritage_entry_micro_traced, only: micro_traced => enter
    use heritage_entry_single, only: single => enter
    use heritage_entry_single_traced, only: single_traced => enter
    use heritage_entry_double, only: double => enter
    use heritage_entry_double_traced, only: double_traced => enter
    use statuses, only: bad_call
    character(len=*), intent(in) :: variant, routine
    integer, intent(in) :: n
    real(real64), intent(in) :: given(:)
    real(real64), intent(inout) :: planes(:, :, :), answer(:)
    integer, intent(out) :: last, status

    select case (variant)
    case ("vax")
      call vax(routine, n, given, planes, answer, last, status)
    case ("vax_traced")
      call vax_traced(routine, n, given, planes, answer, last, status)
    case ("micro")
      call micro(routine, n, given, planes, answer, last, status)
    case ("micro_traced")
      call micro_traced(routine, n, given, planes, answer, last, status)
    case ("single")
      call single(routine, n, given, planes, answer, last, status)
    case ("single_traced")
      call single_traced(routine, n, given, planes, answer, last, status)
    case ("double")
      call double(routine, n, given, planes, answer, last, status)
    case ("double_traced")
      call double_traced(routine, n, given, planes, answer, last, status)
    case default
      last = 0
      status = bad_call
    end select
  end subroutine call_heritage
end module heritage_api
