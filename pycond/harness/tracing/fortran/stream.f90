! What a traced program calls. It writes through the C library, so that it takes no unit number
! and may be called while the program itself is in the middle of a READ or WRITE.
! The layout of the stream, and the settings in the environment, are described in slots.py.
module pycond_stream
  use, intrinsic :: iso_c_binding
  implicit none
  private

  integer, parameter :: i8 = c_int64_t, dp = c_double
  integer, parameter :: element = 5, block = 6, mark = 7, full = 2, brief = 3
  integer, parameter :: capacity = 16384  ! slots
  integer, parameter :: flushed_at_once = 2000  ! a killed program loses nothing of a short trace
  integer(c_int), parameter :: fatal(*) = [4, 6, 8, 11, 15]  ! SIGILL, ABRT, FPE, SEGV, TERM

  type(c_ptr) :: stream = c_null_ptr
  type(c_funptr) :: earlier(size(fatal))
  integer(c_int32_t) :: buffer(3, capacity)
  integer(i8) :: values = 0, items = 0, limit, detail, stop_at, first(7), stride(7), extent(7)
  integer(i8) :: step(7)
  integer :: rank = 0, held = 0
  logical :: started = .false., active = .true., detailed = .true.
  logical(c_bool), allocatable :: seen(:)

  interface
    type(c_ptr) function fopen(path, mode) bind(c)
      import
      character(kind=c_char) :: path(*), mode(*)
    end function
    integer(c_size_t) function fwrite(data, size, count, file) bind(c)
      import
      integer(c_int32_t) :: data(*)
      integer(c_size_t), value :: size, count
      type(c_ptr), value :: file
    end function
    integer(c_int) function fflush(file) bind(c)
      import
      type(c_ptr), value :: file
    end function
    type(c_funptr) function c_signal(number, handler) bind(c, name="signal")
      import
      integer(c_int), value :: number
      type(c_funptr), value :: handler
    end function
    integer(c_int) function c_raise(number) bind(c, name="raise")
      import
      integer(c_int), value :: number
    end function
    integer(c_int) function atexit(handler) bind(c)
      import
      type(c_funptr), value :: handler
    end function
    subroutine c_exit(status) bind(c, name="exit")
      import
      integer(c_int), value :: status
    end subroutine
  end interface

contains

  integer(i8) function setting(name)
    character(*), intent(in) :: name
    character(20) :: text
    integer :: n

    call get_environment_variable(name, text)
    setting = 0
    do n = 1, len_trim(text)
      setting = 10*setting + iachar(text(n:n)) - iachar("0")
    end do
  end function

  subroutine start()
    character(4096) :: text
    integer :: n

    started = .true.
    limit = setting("PYCOND_LIMIT")
    detail = setting("PYCOND_DETAIL")
    stop_at = setting("PYCOND_STOP_AT")
    call get_environment_variable("PYCOND_STREAM", text)
    stream = fopen(trim(text)//c_null_char, "wb"//c_null_char)
    if (.not. c_associated(stream)) call c_exit(74_c_int)
    n = atexit(c_funloc(flush_stream))
    do n = 1, size(fatal)
      earlier(n) = c_signal(fatal(n), c_funloc(on_crash))
    end do
  end subroutine

  subroutine on_crash(number) bind(c, name="pycond_on_crash")
    integer(c_int), value :: number
    type(c_funptr) :: ours
    integer :: n

    call flush_stream()
    do n = 1, size(fatal)
      ours = c_signal(fatal(n), earlier(n))
    end do
    n = c_raise(number)
  end subroutine

  subroutine flush_stream() bind(c, name="pycond_flush_stream")
    integer(c_size_t) :: count

    count = held
    held = 0
    if (count == 0) return
    if (fwrite(buffer, 12_c_size_t, count, stream) /= count) call c_exit(74_c_int)
    if (fflush(stream) /= 0) call c_exit(74_c_int)
  end subroutine

  subroutine put(code, bits)
    integer, intent(in) :: code
    integer(i8), intent(in) :: bits

    if (.not. active) return
    if (.not. started) call start()
    held = held + 1
    buffer(1, held) = code
    buffer(2, held) = int(shifta(shiftl(bits, 32), 32), c_int32_t)
    buffer(3, held) = int(shifta(bits, 32), c_int32_t)
    if (held == capacity) call flush_stream()
  end subroutine

  subroutine count_detail()
    detail = detail - 1
    if (detail > 0) return
    detailed = .false.
    call put_mark(brief, 0)
    if (stop_at == brief) call c_exit(0_c_int)
  end subroutine

  subroutine close_when_full(count)
    integer(i8), intent(inout) :: count

    if (.not. started) call start()
    if (count == limit) then
      call put_mark(full, 0)
      if (stop_at > 0) call c_exit(0_c_int)
      active = .false.
      detailed = .false.
    end if
    count = count + 1
  end subroutine

  ! An operand, or a step within a statement. `extra` is 0, or the code of a second part, `y`.
  subroutine operand(code, x, extra, y) bind(c, name="pycond_operand")
    integer(c_int), value :: code, extra
    real(dp), value :: x, y

    if (.not. detailed) return
    if (extra /= 0) call put(extra, transfer(y, 0_i8))
    call put(code, transfer(x, 0_i8))
    call count_detail()
  end subroutine

  subroutine value(code, x, extra, y) bind(c, name="pycond_value")
    integer(c_int), value :: code, extra
    real(dp), value :: x, y

    if (.not. active) return
    call close_when_full(values)
    if (extra /= 0) call put(extra, transfer(y, 0_i8))
    call put(code, transfer(x, 0_i8))
    if (values < flushed_at_once) call flush_stream()
    if (detailed) call count_detail()
  end subroutine

  subroutine item(code, x, extra, y) bind(c, name="pycond_item")
    integer(c_int), value :: code, extra
    real(dp), value :: x, y

    if (.not. active) return
    call close_when_full(items)
    if (extra /= 0) call put(extra, transfer(y, 0_i8))
    call put(code, transfer(x, 0_i8))
    if (detailed) call count_detail()
  end subroutine

  subroutine put_mark(which, site) bind(c, name="pycond_mark")
    integer(c_int), value :: which, site

    call put(8*which + mark, transfer(real(site, dp), 0_i8))
    call flush_stream()
  end subroutine

  subroutine put_indices(kind, count, indices)
    integer, intent(in) :: kind, count
    integer(i8), intent(in) :: indices(count)
    integer, parameter :: widths(7) = [60, 30, 20, 15, 12, 10, 8]
    integer(i8) :: packed
    integer :: bits, n

    bits = widths(count)
    packed = 0
    do n = 1, count
      packed = ior(shiftl(packed, bits), ibits(indices(n) + shiftl(1_i8, bits - 2), 0, bits))
    end do
    call put(8*count + kind, packed)
  end subroutine

  subroutine at(count, indices) bind(c, name="pycond_element")
    integer(c_int), value :: count
    integer(i8), intent(in) :: indices(count)

    if (active) call put_indices(element, count, indices)
  end subroutine

  ! Each axis of an array statement's target is announced in turn, and then its elements arrive.
  subroutine axis(number, from, to, by) bind(c, name="pycond_axis")
    integer(c_int), value :: number
    integer(i8), value :: from, to, by

    rank = number
    first(rank) = from
    stride(rank) = by
    extent(rank) = (to - from + by)/by
    step(rank) = 0
  end subroutine

  subroutine next() bind(c, name="pycond_next")
    integer(i8) :: indices(7)
    integer :: n

    if (.not. active) return
    indices(:rank) = first(:rank) + stride(:rank)*step(:rank)
    call put_indices(block, rank, indices)
    do n = 1, rank
      step(n) = step(n) + 1
      if (step(n) < extent(n)) exit
      step(n) = 0
    end do
  end subroutine

  subroutine once(site, is_first) bind(c, name="pycond_once")
    integer(c_int), value :: site
    logical(c_bool), intent(out) :: is_first

    if (.not. allocated(seen)) allocate (seen(0))
    if (site >= size(seen)) seen = [seen, spread(.false._c_bool, 1, site + 1)]
    is_first = .not. seen(site + 1)
    seen(site + 1) = .true.
  end subroutine
end module
