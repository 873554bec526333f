! The implicit march of both layers from the top of the tube to the bottom, or to separation.
module layers_march
  use layers_model, only: attached, dp, film_separated, layer_groups, layer_mesh, layer_moves, &
                          layer_plane, layer_setting, no_start, stalled, vapour_separated
  use layers_mesh, only: lay_out, lift
  use layers_newton, only: settle
  use layers_plane, only: impose, look_ahead, look_back
  implicit none (type, external)
  private
  public :: march

  integer, parameter :: start_iterations = 60, step_iterations = 8
  ! At 180 degrees the outer part of the vapour's layer leaves for infinity. This is 179.5.
  real(dp), parameter :: last_t = 0.9956462_dp
  real(dp), parameter :: least_step = 1.0e-11_dp

contains

  ! The first `count` columns of `kept` become planes: see `keep`. The last is where the march
  ! ended. Separation is singular, and lies `gap` beyond it.
  subroutine march(groups, n, n_phi, most_steps, kept, count, gap, status)
    type(layer_groups), intent(in) :: groups
    integer, intent(in) :: n, n_phi, most_steps
    real(dp), intent(inout) :: kept(:, :)
    integer, intent(out) :: count, status
    real(dp), intent(out) :: gap
    type(layer_mesh) :: mesh
    type(layer_plane) :: planes(0:2)
    type(layer_setting) :: at
    type(layer_moves) :: moves
    real(dp) :: step, heat, near
    logical :: converged, retarded, in_film
    integer :: i, a, b, c, top

    call lay_out(groups, n, mesh, planes(0))
    top = mesh%top
    do c = 1, 2
      allocate (planes(c)%w(0:top), planes(c)%f(0:top), planes(c)%theta(0:n), source=0.0_dp)
    end do
    allocate (at%past_square(0:top), at%past_f(0:top), at%past_theta(0:n), moves%dw(0:top), &
              moves%w_by_d(0:top), moves%df(0:top), moves%f_by_d(0:top), moves%dtheta(0:n), &
              moves%theta_by_d(0:n), moves%ratio(0:top), moves%f_by_w(0:top), source=0.0_dp)

    count = 0
    status = no_start
    gap = 1.0_dp  ! @tp.march.top-gap
    heat = 0.0_dp  ! @tp.march.top-heat
    planes(0)%t = 0.0_dp  ! @tp.march.top-t
    at%lead = 0.0_dp  ! @tp.march.top-lead
    call lift(0, planes(0)%t, groups, mesh)
    call impose(0, top, groups, at, planes(0))
    call settle(0, start_iterations, groups, at, mesh, moves, planes(0), converged)
    if (.not. converged) return
    count = 1
    call keep(0, n, planes(0), heat, kept(:, count))

    status = stalled
    retarded = .false.
    a = 0
    b = 0
    step = 1.0_dp/n_phi  ! @tp.march.first-step
    near = max(2*step*step, 1.0e-5_dp)  ! to separation, where the march ends  ! @tp.march.near
    do i = 1, most_steps
      c = mod(b + 1, 3)
      call look_back(i, step, planes(a), planes(b), at, planes(c))
      call lift(i, planes(c)%t, groups, mesh)
      call impose(i, top, groups, at, planes(c))
      call settle(i, step_iterations, groups, at, mesh, moves, planes(c), converged)
      if (.not. converged) then
        step = step/4  ! @tp.march.retry
        if (step < least_step) return
        cycle
      end if
      a = b
      b = c
      heat = heat + 2*step*(planes(a)%flux/(1 + planes(a)%t*planes(a)%t) &
                            + planes(b)%flux/at%pace)  ! @tp.march.heat

      ! Vapour that the film has only ever dragged forwards cannot stop.
      retarded = retarded .or. planes(b)%w(n) < planes(b)%w(top)
      call look_ahead(i, n, merge(top, 0, retarded), step, planes(a), planes(b), gap, in_film)
      if (planes(b)%t > last_t) then
        status = attached
      else if (gap < min(near, (last_t - planes(b)%t)/4)) then
        status = merge(film_separated, vapour_separated, in_film)
      end if
      if (status /= stalled .or. planes(b)%t - kept(1, count) > gap/50) then
        count = min(count + 1, size(kept, 2))
        call keep(i, n, planes(b), heat, kept(:, count))
      end if
      if (status /= stalled) return
      ! With this power of the gap, the angle of separation converges at second order too.
      step = min(3*sqrt(gap*sqrt(gap))/n_phi, gap/2, 1.5_dp*step)  ! @tp.march.step
    end do
  end subroutine march

  ! Five numbers, then w and theta in turn from the first node off the wall to the interface.
  subroutine keep(i, n, plane, heat, column)
    integer, intent(in) :: i, n
    type(layer_plane), intent(in) :: plane
    real(dp), intent(in) :: heat  ! the integral of the wall flux over phi
    real(dp), intent(out) :: column(:)
    integer :: j

    column(1) = plane%t  ! @tp.keep.t
    column(2) = plane%d  ! @tp.keep.d
    column(3) = plane%flux  ! @tp.keep.flux
    column(4) = heat  ! @tp.keep.heat
    column(5) = 4*plane%t*plane%f(n)  ! @tp.keep.psi
    do j = 1, n
      column(4 + 2*j) = plane%w(j)  ! @tp.keep.w
      column(5 + 2*j) = plane%theta(j)  ! @tp.keep.theta
    end do
  end subroutine keep
end module layers_march
