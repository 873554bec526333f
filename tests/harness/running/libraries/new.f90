module kinds
  integer, parameter :: wide = selected_real_kind(12)
end module

module shapes
  use kinds, only: dp => wide
  implicit none
  private
  public :: norm, outer, scaled, moved, grown, apply, label, width, padded, secret, square
  integer, parameter :: wp = dp, corners(2) = [3, 4]
  integer :: width = 2, hidden = 3
  type :: point
    real :: x
  end type
  interface norm
    module procedure norm_of
  end interface
contains
  pure real(wp) function norm_of(x)
    real(wp), intent(in) :: x(:)
    norm_of = sqrt(sum(x**2))
  end function

  function outer(x, y) result(z)
    real(wp), intent(in) :: x(0:), y(:)
    real(kind(x)) :: z(size(x), size(y))
    z = spread(x, 2, size(y))*spread(y, 1, size(x))
  end function

  real(wp) function scaled(x, by, more)
    real(wp), value :: x
    real(wp), intent(in), optional :: by, more(:)
    scaled = x
    if (present(by)) scaled = x*by
    if (present(more)) scaled = scaled + sum(more)
  end function

  subroutine moved(p)
    type(point) :: p
  end subroutine

  subroutine grown(a)
    real, allocatable :: a(:)
  end subroutine

  real(wp) function apply(f, x)
    interface
      pure real(wp) function f(x)
        import :: wp
        real(wp), intent(in) :: x(:)
      end function
    end interface
    real(wp) :: x(corners(1))
    apply = f(x)
  end function

  function label(text)
    character(*), intent(in) :: text
    character(len=len(text) + 1) :: label
    label = text//"!"
  end function

  subroutine padded(a)
    integer :: a(width)
    a = 1
  end subroutine

  subroutine secret(a, n, b)
    integer :: n, a(hidden), b(n)
    a = 1
  end subroutine

  elemental integer function square(i)
    integer, intent(in) :: i
    square = i*i
  end function
end module

module other
contains
  subroutine padded(i)
    i = 5
  end subroutine
end module

subroutine flip(mask, names)
  logical(1) :: mask(:, :)
  character(*) :: names(:)
  mask(1, :) = .not. mask(1, :)
  names = names(size(names):1:-1)
end subroutine

function from_c(i, letter) bind(c, name="FromC")
  use iso_c_binding
  integer(c_int64_t), value :: i
  character(kind=c_char) :: letter
  integer(c_int64_t) :: from_c
  from_c = i + ichar(letter)
end function

function steps(n)
  real :: steps(n)
  steps = [(i, i=1, n)]
end function
