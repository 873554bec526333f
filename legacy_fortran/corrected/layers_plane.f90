! What a plane takes from the planes behind it and from its angle, and what it says of the next.
module layers_plane
  use layers_model, only: dp, layer_groups, layer_plane, layer_setting
  implicit none (type, external)
  private
  public :: look_back, impose, look_ahead

contains

  ! The second-order backward difference from planes a and b, and a straight guess at plane c.
  subroutine look_back(i, step, a, b, at, c)
    integer, intent(in) :: i
    real(dp), intent(in) :: step
    type(layer_plane), intent(in) :: a, b
    type(layer_setting), intent(inout) :: at
    type(layer_plane), intent(inout) :: c
    real(dp) :: ratio, reach, square
    integer :: j

    c%t = b%t + step  ! @tp.back.t
    if (b%t > 0) then
      ratio = step/(b%t - a%t)  ! @tp.back.ratio
      at%lead = (1 + c%t*c%t)*c%t*(1 + 2*ratio)/((1 + ratio)*step)  ! @tp.back.lead
    else
      ! The flow is symmetric about the top, which gives the first step its second order.
      ratio = 0.0_dp  ! @tp.back.first-ratio
      at%lead = 2*(1 + c%t*c%t)  ! @tp.back.first-lead
    end if
    reach = ratio*ratio/(1 + 2*ratio)  ! @tp.back.reach
    c%d = b%d + ratio*(b%d - a%d)  ! @tp.back.d
    do j = 1, ubound(c%w, 1)
      square = b%w(j)*b%w(j)  ! @tp.back.square
      at%past_square(j) = square + reach*(square - a%w(j)*a%w(j))  ! @tp.back.past-square
      at%past_f(j) = b%f(j) + reach*(b%f(j) - a%f(j))  ! @tp.back.past-f
      c%w(j) = max(b%w(j) + ratio*(b%w(j) - a%w(j)), b%w(j)/4)  ! @tp.back.w
    end do
    do j = 1, ubound(c%theta, 1)
      at%past_theta(j) = b%theta(j) + reach*(b%theta(j) - a%theta(j))  ! @tp.back.past-theta
      c%theta(j) = b%theta(j) + ratio*(b%theta(j) - a%theta(j))  ! @tp.back.theta
    end do
  end subroutine look_back

  ! The stream and the forces at the plane's angle.
  subroutine impose(i, top, groups, at, c)
    integer, intent(in) :: i, top
    type(layer_groups), intent(in) :: groups
    type(layer_setting), intent(inout) :: at
    type(layer_plane), intent(inout) :: c
    real(dp) :: sine, cosine, square

    at%pace = 1 + c%t*c%t  ! @tp.impose.pace
    sine = (1 - c%t*c%t)/(at%pace*at%pace)  ! over 4t  ! @tp.impose.sine
    cosine = 1 - 8*c%t*c%t/(at%pace*at%pace)  ! @tp.impose.cosine
    at%film_force = sine*(groups%gravity + groups%pressure*cosine)  ! @tp.impose.film-force
    c%w(top) = groups%stream*sine  ! @tp.impose.stream
    square = c%w(top)*c%w(top)  ! @tp.impose.square
    ! Differenced like the unknowns, so that the stream solves the scheme exactly.
    at%vapour_force = groups%inertia*(at%pace*square + at%lead/2 &
                                      *(square - at%past_square(top)))  ! @tp.impose.vapour-force
  end subroutine impose

  ! The distance in t over which the flow changes. Near the end it is the distance to the bottom
  ! or to separation, where the wall's shear, or the velocity at one of the vapour's nodes n to
  ! `last`, falls to zero like the square root of that distance.
  subroutine look_ahead(i, n, last, step, a, b, gap, in_film)
    integer, intent(in) :: i, n, last
    real(dp), intent(in) :: step
    type(layer_plane), intent(in) :: a, b
    real(dp), intent(out) :: gap
    logical, intent(out) :: in_film  ! whether the wall's shear falls fastest
    real(dp) :: fall
    integer :: j

    in_film = .true.
    fall = a%grip/b%grip  ! @tp.ahead.film
    do j = n, last
      if (a%w(j) > fall*b%w(j)) then
        in_film = .false.
        fall = a%w(j)/b%w(j)  ! @tp.ahead.vapour
      end if
    end do
    gap = 1/(3 + max((fall*fall - 1)/step, 1/(1 - b%t)))  ! @tp.ahead.gap
  end subroutine look_ahead
end module layers_plane
