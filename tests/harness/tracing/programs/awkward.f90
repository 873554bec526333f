! Legal Fortran that a careless recording would change. Each routine prints what it finds.
module shapes
  implicit none
  type grid
    real, allocatable :: u(:)
  end type
  type, extends(grid) :: rod
    real :: length = 2
  contains
    procedure :: half
  end type
  interface operator(+)
    module procedure joined
  end interface
  integer :: calls = 0
contains
  real function half(self)
    class(rod), intent(in) :: self
    half = self%length/2
  end function
  type(rod) function joined(a, b)
    type(rod), intent(in) :: a, b
    joined%length = a%length + b%length
  end function
  integer function next()
    calls = calls + 1
    next = calls
  end function
  function spelt(x)
    real, intent(in) :: x
    character(8) :: spelt
    write (spelt, '(f8.2)') 2*x
  end function
  real function largest(a, b, c)
    real, intent(in) :: a, b
    real, intent(in), optional :: c
    largest = max(a, b, c) + 2*min(a, b, c)
    if (present(c)) largest = largest + c
  end function
  real function passed_on(a, c)
    real, intent(in) :: a
    real, intent(in), optional :: c
    passed_on = 2*largest(a + 1, a, c)
  end function
  real function masked_sum(a, keep)
    real, intent(in) :: a(:)
    logical, intent(in), optional :: keep(:)
    masked_sum = sum(a, mask=keep)
  end function
  recursive integer function factorial(n) result(f)
    integer, intent(in) :: n
    f = 1
    if (n > 1) f = n*factorial(n - 1)
  end function
end module

program awkward
  use shapes
  call bounds
  call absent_arguments
  call output_lists
  call constructs
  call masks
  call namelists
  call integers
  call constants
contains
  subroutine bounds
    type(grid) :: old, new
    real, allocatable :: a(:), b(:), none(:)
    real, pointer :: p(:)
    real, target :: t(-1:1) = [1, 2, 3]
    allocate (old%u(0:3), none(0))
    old%u = [10., 20., 30., 40.]
    new%u = old%u
    a = old%u
    b = (old%u)
    print *, lbound(new%u), new%u(1), lbound(a), lbound(b)
    p => t
    b = p
    a = +t
    none = 2*none
    print *, lbound(b), lbound(a), size(none), none
    a = [a, 2*a(1)]
    b = abs(a(:2))
    print *, a, lbound(b), b
  end subroutine

  subroutine absent_arguments
    print *, largest(1., 2.), largest(1., 2., 5.), passed_on(1.), masked_sum([1., 2.])
  end subroutine

  subroutine output_lists
    real :: a(2, 2) = reshape([1, 2, 3, 4], [2, 2]), x
    character(40) :: line
    character(3) :: words(2) = ["one", "two"]
    type(rod) :: r
    integer :: i, j, status
    print '(4f6.1)', ((a(i, j)*2, j = 1, 2), i = 1, 2)
    write (line, '(i3, 2f6.1)') next(), (a(i, 1) + next(), i = 1, 2)
    print *, trim(line), line(2:3), words, (words(i), a(i, i), i = 1, 2), spelt(a(1, 1) + 1)
    read (line, *, iostat=status) i, x
    print *, i, x, status, r%half(), (1.0, 2.0), (x), a > 2, i == 1, len(line), huge(x), -0.0
    write (*, '(a, z8)', advance='no') 'x = ', x
    write (*, *) merge(1, 2, x > 0), size(a, 1), [x, 2*x], a(:, 1)**2, transfer(x, i)
  end subroutine

  subroutine constructs
    class(grid), allocatable :: g
    class(*), allocatable :: anything
    type(rod) :: r, s
    real :: a(3), x
    integer :: i
    allocate (rod :: g)
    select type (g)
    type is (rod)
      g%length = 3*g%half()
      print *, g%length
    end select
    anything = 2.5
    select type (v => anything)
    type is (real)
      v = 2*v
      print *, v
    type is (character(*))
      print *, v
    end select
    s = r + r
    associate (tail => a(2:), twice => 2*s%length, head => a(1))
      tail = twice
      head = tail(1) + 1
    end associate
    block
      integer :: x
      x = 7/2
      print *, x
    end block
    outer: do i = 1, 3
      select case (i + 1)
      case (2); x = a(i); cycle outer
      case default; x = x + factorial(i); if (x > 3) exit outer
      end select
    end do outer
    do concurrent (i = 1:3)
      a(i) = a(i)*i
    end do
    print *, a, x
  end subroutine

  subroutine masks
    real :: a(3), d(3) = [2, 0, 4]
    integer :: m(4) = [1, 0, 2, 3], i
    a = 0
    forall (i = 1:4, m(i) > 0) a(m(i)) = i
    where (d > 0)
      a = a/d
    elsewhere (a > next() - 9)
      a = -a
    end where
    a(next() - 4) = 9
    m(m(1)) = 4
    m(m(3):m(4)) = m(3:4) - 9
    print *, a, m, calls
  end subroutine

  subroutine namelists
    real :: x, v(2)
    character(40) :: text = "&given x = 1.5, v = 2, 3 /"
    namelist /given/ x, v
    read (text, nml=given)
    x = x*sum(v)
    write (*, nml=given)
    write (*, given)
  end subroutine

  subroutine constants
    integer, parameter :: n = 7
    real(8), parameter :: q = 1.1d0, table(2) = [0.3d0, 0.9d0]
    complex(8), parameter :: c = (0.3d0, 1.7d0)
    complex(8) :: z
    real(8) :: x, v(2)
    z = c**n/c*exp(c)
    x = -q**(3*n) + real(n, 8)/2 + abs(n - 9)
    v = x*sinh(table)**n
    print *, z, x, v, q**(5*n), x**(n - 1), cmplx(q, n, kind=8)
  end subroutine

  subroutine integers
    integer(8) :: n
    integer(1) :: small
    n = huge(n)
    n = -n - 1
    small = 100
    print *, n, n + 1, small/3_1, 7/2*2.0, 2**(-1), ishft(n, -1), 1.0_16/3
  end subroutine
end program
