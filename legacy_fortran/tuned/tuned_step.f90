! The step of ../corrected/film_step.f90, rearranged for speed, for `lanes` cases side by side.
!
! The new profiles are affine in the trial psi. So one sweep gives the base and slope of theta,
! the energy balance becomes a quadratic in psi that needs no secant, and u is computed once.
! Each equation is multiplied by psi, which leaves three divisions a node.
module tuned_step
  use, intrinsic :: iso_fortran_env, only: int64
  use film_model, only: dp, film_plane
  use tuned_energy, only: sweep_energy
  use tuned_layout, only: cell, convection, convection_slope, face, half_omega, lanes, pad, &
                          stiff, table_columns, top, warmth, warmth_slope, weight
  implicit none (type, external)
  private
  public :: lane_values, advance_lanes

  ! One number a lane. Plane a is the older, b the newer.
  type :: lane_values
    real(dp), dimension(lanes) :: inertia, jakob, gravity, pressure, vapour
    real(dp), dimension(lanes) :: psi_a, psi_b, heat_a, heat_b, flux_a, suction
    real(dp), dimension(lanes) :: margin  ! not positive once b has separated or reversed
  end type lane_values

  integer(int64), parameter :: sign_bit = ibset(0_int64, 63)
  real(dp), parameter :: slight = 1.0e-5_dp  ! its cube over 64 is below rounding

contains

  ! On entry u and theta hold plane a, and on return plane c; v moves on with them. The last three
  ! arrays are work space: each face's conductance times psi, its inverse, and theta's slope.
  subroutine advance_lanes(n, table, b, c, v, u_b, theta_b, u, theta, conductance, gap, slope)
    integer, intent(in) :: n
    real(dp), intent(in) :: table(-pad:top(n), table_columns)
    type(film_plane), intent(in) :: b, c  ! for their angles
    type(lane_values), intent(inout) :: v
    real(dp), dimension(lanes, -pad:n), intent(in) :: u_b, theta_b
    real(dp), dimension(lanes, -pad:n), intent(inout) :: u, theta, conductance, gap, slope
    real(dp), dimension(lanes) :: u_mass, theta_mass, source, u_inflow, theta_inflow
    real(dp) :: depth(lanes), wall_gap(lanes), total(lanes, 4)
    integer(int64) :: signs(lanes)  ! the bits of every new u, or-ed: negative if any u is
    real(dp) :: per_step, square, rate, lower, above, below, factor, stiffness, pull
    real(dp) :: scale, h0, h1, q0, q1, linear, constant, bend, gain, psi_c, slowest, grip
    integer :: j, l

    per_step = 1/b%step
    slowest = 0.5_dp/n
    !$omp simd if(lanes > 1)
    do l = 1, lanes
      square = v%psi_b(l)*v%psi_b(l)
      u_mass(l) = v%inertia(l)*per_step*square
      theta_mass(l) = v%jakob(l)*per_step*square
      source(l) = b%sine/2*(v%gravity(l) + v%pressure(l)*b%cosine)*square
      wall_gap(l) = 1/(u_b(l, 1)*table(0, face))
    end do

    call sweep_energy(n, table, theta_mass, u_b, theta_b, theta, conductance, gap, slope, depth, &
                      total)

    ! With gain = psi_c - psi_a, heat_c = psi_c*(h0 + h1*gain) and flux_b = (q0 + q1*gain)/scale.
    !$omp simd if(lanes > 1)
    do l = 1, lanes
      rate = v%psi_b(l)*per_step/2
      conductance(l, 0) = u_b(l, 1)*table(0, face)
      gap(l, 0) = wall_gap(l)
      depth(l) = depth(l) + wall_gap(l)
      scale = v%psi_b(l)*v%psi_b(l)*depth(l)
      h0 = (1 + v%jakob(l)*(1 - table(n, weight))) - v%jakob(l)*total(l, warmth)
      h1 = -(v%jakob(l)*v%jakob(l)*rate)*total(l, warmth_slope)
      q0 = (2*v%psi_b(l) - v%psi_a(l)) - v%psi_b(l)*theta_mass(l)/2*total(l, convection)
      q1 = v%psi_b(l)*v%jakob(l)*rate/2*total(l, convection_slope) - 0.5_dp
      linear = (h0 + v%psi_a(l)*h1)*(scale/2) - b%step*q1
      constant = (v%heat_a(l) - v%psi_a(l)*h0)*scale + 2*b%step*q0
      bend = h1*scale*constant
      square = linear*linear
      if (lanes == 1 .and. abs(bend) < slight*square) then
        ! A lone case would wait for the root. This Pade form errs by (bend/square)**3/64.
        gain = constant*(square + bend/4)/(linear*(2*square + bend))
      else
        gain = constant/(linear + sqrt(square + bend))
      end if
      u_inflow(l) = v%inertia(l)*rate*gain
      theta_inflow(l) = v%jakob(l)*rate*gain

      below = u_b(l, n) - u_b(l, n - 1)
      stiffness = u_b(l, n)*table(n, stiff) + 2*v%inertia(l)*rate*(v%psi_b(l) - v%psi_a(l))
      factor = 1/(u_mass(l)*table(n, cell) + stiffness)
      v%suction(l) = v%suction(l) + (u_mass(l)*table(n, cell) + stiffness*slowest)*factor &
                     *(u_inflow(l)*depth(l) - v%suction(l))
      pull = source(l)*gap(l, n - 1) - conductance(l, n - 1)*below &
             + stiffness*(u_b(l, n) - u(l, n)) + u_inflow(l)*(below/2) &
             + v%suction(l)*((v%vapour(l)*b%sine - u_b(l, n))/depth(l))
      u(l, n) = u(l, n) + pull*(2*factor)
      signs(l) = transfer(u(l, n), 0_int64)

      psi_c = v%psi_a(l) + gain
      v%psi_a(l) = v%psi_b(l)
      v%psi_b(l) = psi_c
      v%heat_a(l) = v%heat_b(l)
      v%heat_b(l) = psi_c*(h0 + h1*gain)
      v%flux_a(l) = (q0 + q1*gain)/scale
    end do

    do j = 1, n - 1
      !$omp simd if(lanes > 1)
      do l = 1, lanes
        above = u_b(l, j + 1) - u_b(l, j)
        below = u_b(l, j) - u_b(l, j - 1)
        stiffness = u_b(l, j)*table(j, stiff)
        pull = conductance(l, j)*above - conductance(l, j - 1)*below &
               + source(l)*(gap(l, j) + gap(l, j - 1)) + stiffness*(u_b(l, j) - u(l, j)) &
               + u_inflow(l)*(table(j, half_omega)*(above + below))
        u(l, j) = u(l, j) + pull*(2/(u_mass(l)*table(j, cell) + stiffness))
        theta(l, j) = theta(l, j) + theta_inflow(l)*slope(l, j)
        signs(l) = ior(signs(l), transfer(u(l, j), 0_int64))
      end do
    end do

    !$omp simd if(lanes > 1)
    do l = 1, lanes
      lower = u(l, 1)*table(0, face)
      grip = lower*lower*u(l, 1) &
             + c%sine/2*(v%gravity(l) + v%pressure(l)*c%cosine)*v%psi_b(l)*v%psi_b(l)
      ! Negative if any u is. A test here would keep the loop scalar.
      v%margin(l) = transfer(ior(transfer(grip, 0_int64), iand(signs(l), sign_bit)), grip)
    end do
  end subroutine advance_lanes
end module tuned_step
