module shapes
  implicit none
  integer, parameter :: wp = kind(1d0)
  real(wp), parameter :: half = 0.5_wp
  type :: body
    real(wp) :: mass = 1, place(2) = 0
  end type
  interface operator(+)
    module procedure joined
  end interface
contains
  pure function joined(a, b) result(both)
    type(body), intent(in) :: a, b
    type(body) :: both
    both%mass = a%mass + b%mass
    both%place = half*(a%place + b%place)
  end function

  elemental real(wp) function cube(x)
    real(wp), intent(in) :: x
    cube = x**3
  end function

  recursive integer function steps(n) result(count)
    integer, intent(in) :: n
    count = 0
    if (n > 1) count = 1 + steps(n/2)
  end function
end module

program new_ways
  use shapes
  implicit none
  real(wp) :: u(0:4), grid(2, 3), norm
  real(wp), allocatable :: v(:)
  type(body) :: a, b
  integer :: i, depth

  u = [(real(i, wp), i = 0, 4)]
  u(1:3:2) = cube(u(1:3:2)) + &  ! a comment
    & half
  v = u
  grid = 1; grid(2, :) = u(2:)
  where (u > 3) u = -u
  forall (i = 1:2) grid(i, 1) = 10*i
  a%mass = 2
  b = a + a
  norm = sqrt(sum(u**2))
  depth = steps(9)
  outer: do i = 1, 3
    select case (i)
    case (2)
      block
        real(wp) :: inner
        inner = norm/2
        call show(inner)
      end block
    end select
  end do outer
  print *, u, lbound(v), grid, b%mass, depth, 'a long text that goes &
    &on; with ! marks'
contains
  subroutine show(x)
    real(wp), intent(in) :: x
    print *, x
  end subroutine
end program
