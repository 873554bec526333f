! One plane, by Newton's method on the velocities, the temperatures and the thickness together.
module layers_newton
  use layers_model, only: dp, layer_groups, layer_mesh, layer_moves, layer_plane, layer_setting
  use layers_mesh, only: measure
  implicit none (type, external)
  private
  public :: settle

  ! Of the last correction. What it leaves is near its square.
  real(dp), parameter :: tolerance = 1.0e-4_dp
  real(dp), parameter :: most_swell = 0.3_dp  ! of the thickness, in one iteration

contains

  subroutine settle(i, iterations, groups, at, mesh, moves, c, converged)
    integer, intent(in) :: i, iterations
    type(layer_groups), intent(in) :: groups
    type(layer_setting), intent(in) :: at
    type(layer_mesh), intent(inout) :: mesh
    type(layer_moves), intent(inout) :: moves
    type(layer_plane), intent(inout) :: c
    logical, intent(out) :: converged
    real(dp) :: swell
    integer :: k

    converged = .false.
    call measure(i, 0, mesh, c)
    do k = 1, iterations
      call sweep_momentum(i, k, groups, at, mesh, c, moves)
      call sweep_energy(i, k, groups, at, mesh, c, moves, swell)
      if (.not. abs(swell) < huge(swell)) return
      call correct(i, k, swell, mesh, moves, c, converged)
      call measure(i, k, mesh, c)
      if (converged) exit
    end do
    c%flux = mesh%conductance(1)*c%theta(1)  ! @tp.settle.flux
    c%grip = mesh%conductance(1)*c%w(1) + mesh%mass(1)*at%film_force  ! @tp.settle.grip
    converged = converged .and. c%grip > 0
  end subroutine settle

  ! The forces on each node's control volume, linearised, and Thomas' elimination from the wall
  ! outwards. The flow below a node is eliminated along with its velocity.
  subroutine sweep_momentum(i, k, groups, at, mesh, c, moves)
    integer, intent(in) :: i, k
    type(layer_groups), intent(in) :: groups
    type(layer_setting), intent(in) :: at
    type(layer_mesh), intent(in) :: mesh
    type(layer_plane), intent(in) :: c
    type(layer_moves), intent(inout) :: moves
    real(dp) :: drift, fit_in, fit_out, lower, upper, slope_in, slope_out  ! in: towards the wall
    real(dp) :: gain, push_in, push_out, residual, by_w, by_f, by_d, carry, inverse
    integer :: j, n

    n = mesh%n
    associate (w => c%w, f => c%f, mass => mesh%mass, cond => mesh%conductance, &
               ratio => moves%ratio, f_by_w => moves%f_by_w, dw => moves%dw, df => moves%df, &
               w_by_d => moves%w_by_d, f_by_d => moves%f_by_d, inertia => groups%inertia)
      do j = 1, mesh%top - 1
        drift = inertia/2*(at%pace*f(j) + at%lead*(f(j) - at%past_f(j)))  ! @tp.w.drift
        ! Differences are central where viscosity rules, and upwind where the drift does. So at
        ! the interface, strong suction gives Denny's law on any mesh.
        fit_in = sqrt(cond(j)*cond(j) + drift*drift)  ! @tp.w.fit-in
        fit_out = sqrt(cond(j + 1)*cond(j + 1) + drift*drift)  ! @tp.w.fit-out
        lower = fit_in - drift  ! @tp.w.lower
        upper = fit_out + drift  ! @tp.w.upper
        ! The square of w is differenced, because it stays smooth where the flow stops.
        gain = inertia*(at%pace*w(j)*w(j) + at%lead/2*(w(j)*w(j) - at%past_square(j)))  ! @tp.w.gain
        push_in = mass(j)*(merge(at%film_force, at%vapour_force, j <= n) - gain)  ! @tp.w.push-in
        push_out = mass(j + 1) &
                   *(merge(at%film_force, at%vapour_force, j < n) - gain)  ! @tp.w.push-out
        residual = upper*(w(j + 1) - w(j)) - lower*(w(j) - w(j - 1)) &
                   + push_in + push_out  ! @tp.w.residual

        ! The residual's derivatives by -w(j), by f(j), and by the logarithm of d.
        slope_in = (w(j) - w(j - 1))/fit_in  ! @tp.w.slope-in
        slope_out = (w(j + 1) - w(j))/fit_out  ! @tp.w.slope-out
        by_w = upper + lower &
               + inertia*(2*at%pace + at%lead)*(mass(j) + mass(j + 1))*w(j)  ! @tp.w.by-w
        by_f = inertia/2*(at%pace + at%lead)*(upper*slope_out + lower*slope_in)  ! @tp.w.by-f
        by_d = merge(push_in + cond(j)*cond(j)*slope_in, 0.0_dp, j <= n) &
               + merge(push_out - cond(j)*cond(j)*slope_out, 0.0_dp, j < n)  ! @tp.w.by-d

        carry = f_by_w(j - 1) + mass(j)  ! @tp.w.carry
        f_by_w(j) = carry*ratio(j - 1) + mass(j)  ! @tp.w.f-by-w
        df(j) = df(j - 1) + carry*dw(j - 1)  ! @tp.w.df
        f_by_d(j) = f_by_d(j - 1) + merge(f(j) - f(j - 1), 0.0_dp, j <= n) &
                    + carry*w_by_d(j - 1)  ! @tp.w.f-by-d
        inverse = 1/(by_w - lower*ratio(j - 1) - by_f*f_by_w(j))  ! @tp.w.inverse
        ratio(j) = upper*inverse  ! @tp.w.ratio
        dw(j) = (residual + lower*dw(j - 1) + by_f*df(j))*inverse  ! @tp.w.dw
        w_by_d(j) = (by_d + lower*w_by_d(j - 1) + by_f*f_by_d(j))*inverse  ! @tp.w.w-by-d
      end do

      do j = mesh%top - 1, 1, -1
        dw(j) = dw(j) + ratio(j)*dw(j + 1)  ! @tp.w.back-dw
        w_by_d(j) = w_by_d(j) + ratio(j)*w_by_d(j + 1)  ! @tp.w.back-w-by-d
      end do
    end associate
  end subroutine sweep_momentum

  ! The same elimination for the heat, in the corrected flow. The balance at the interface then
  ! gives `swell`, the relative change of the thickness.
  subroutine sweep_energy(i, k, groups, at, mesh, c, moves, swell)
    integer, intent(in) :: i, k
    type(layer_groups), intent(in) :: groups
    type(layer_setting), intent(in) :: at
    type(layer_mesh), intent(in) :: mesh
    type(layer_plane), intent(in) :: c
    type(layer_moves), intent(inout) :: moves
    real(dp), intent(out) :: swell
    real(dp) :: flow, inflow, inflow_by_d, lower, upper, conduction, rise, hold, change, inverse
    real(dp) :: latent
    integer :: j, n

    n = max(mesh%n, 2)  ! which it always is; the compiler must know that the loop runs
    associate (theta => c%theta, conductance => mesh%conductance(1), ratio => moves%ratio, &
               dtheta => moves%dtheta, theta_by_d => moves%theta_by_d)
      do j = 1, n
        flow = c%f(j) + moves%df(j) + moves%f_by_w(j)*moves%dw(j)  ! @tp.theta.flow
        inflow = at%pace*flow + at%lead*(flow - at%past_f(j))  ! @tp.theta.inflow
        inflow_by_d = (at%pace + at%lead) &
                      *(moves%f_by_d(j) + moves%f_by_w(j)*moves%w_by_d(j))  ! @tp.theta.inflow-by-d
        lower = conductance - groups%jakob/2*inflow  ! @tp.theta.lower
        if (j == n) exit
        upper = conductance + groups%jakob/2*inflow  ! @tp.theta.upper
        conduction = conductance*(theta(j + 1) - 2*theta(j) + theta(j - 1))  ! @tp.theta.conduction
        rise = groups%jakob/2*(theta(j + 1) - theta(j - 1))  ! @tp.theta.rise
        hold = 2*groups%jakob*at%lead*mesh%mass(j)  ! @tp.theta.hold
        change = hold*(theta(j) - at%past_theta(j))  ! @tp.theta.change
        inverse = 1/(2*conductance + hold*c%w(j) - lower*ratio(j - 1))  ! @tp.theta.inverse
        ratio(j) = upper*inverse  ! @tp.theta.ratio
        dtheta(j) = (conduction + inflow*rise - (c%w(j) + moves%dw(j))*change &
                     + lower*dtheta(j - 1))*inverse  ! @tp.theta.dtheta
        theta_by_d(j) = (inflow_by_d*rise - conduction - (c%w(j) + moves%w_by_d(j))*change &
                         + lower*theta_by_d(j - 1))*inverse  ! @tp.theta.theta-by-d
      end do

      rise = 1 - theta(n - 1)  ! @tp.balance.rise
      latent = 1 + groups%jakob/2*rise  ! @tp.balance.latent
      swell = (lower*(rise - dtheta(n - 1)) - inflow) &
              /(latent*inflow_by_d + conductance*rise &
                + lower*theta_by_d(n - 1))  ! @tp.balance.swell
    end associate
  end subroutine sweep_energy

  ! The limits on swell and w hold a poor guess to the solution that flows forwards.
  subroutine correct(i, k, swell, mesh, moves, c, converged)
    integer, intent(in) :: i, k
    real(dp), intent(inout) :: swell
    type(layer_mesh), intent(in) :: mesh
    type(layer_moves), intent(in) :: moves
    type(layer_plane), intent(inout) :: c
    logical, intent(out) :: converged
    real(dp) :: move
    integer :: j

    converged = abs(swell) < tolerance
    swell = max(-most_swell, min(swell, most_swell))  ! @tp.correct.swell
    c%d = c%d*(1 + swell)  ! @tp.correct.d
    move = 0.0_dp  ! @tp.correct.interface
    do j = mesh%n - 1, 1, -1
      move = moves%dtheta(j) + swell*moves%theta_by_d(j) &
             + moves%ratio(j)*move  ! @tp.correct.theta-move
      c%theta(j) = c%theta(j) + move  ! @tp.correct.theta
    end do
    do j = 1, mesh%top - 1
      move = moves%dw(j) + swell*moves%w_by_d(j)  ! @tp.correct.w-move
      c%w(j) = max(c%w(j) + move, c%w(j)/4)  ! @tp.correct.w
      converged = converged .and. abs(move) < tolerance*max(c%w(j), c%w(min(j, mesh%n)))
    end do
  end subroutine correct
end module layers_newton
