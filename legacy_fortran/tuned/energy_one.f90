! The sweep of energy_wide.f90 for a lone case: each vector holds eight of its nodes.
!
! Each plane waits for the sums of the one before, so they are trees here, not chains.
module tuned_energy
  use film_model, only: dp
  use tuned_layout, only: cell, convection, convection_slope, face, half_omega, inside, lanes, &
                          pad, table_columns, top, warmth, warmth_slope, weight
  implicit none (type, external)
  private
  public :: sweep_energy

contains

  subroutine sweep_energy(n, table, theta_mass, u_b, theta_b, theta, conductance, gap, slope, &
                          depth, total)
    integer, intent(in) :: n
    real(dp), intent(in) :: table(-pad:top(n), table_columns), theta_mass(lanes)
    real(dp), dimension(lanes, -pad:n), intent(in) :: u_b, theta_b
    real(dp), dimension(lanes, -pad:n), intent(inout) :: theta, conductance, gap, slope
    real(dp), intent(out) :: depth(lanes), total(lanes, 4)
    real(dp) :: upper, lower, above, below, factor, rise
    real(dp) :: reach(0:7), sums(0:7, 4), halves(0:3, 4)
    integer :: low, j, m

    do low = n - 8, -6, -8
      !$omp simd
      do m = 0, 7
        j = low + m
        conductance(1, j) = (u_b(1, j) + u_b(1, j + 1))*table(j, face)
        gap(1, j) = table(j, inside)/conductance(1, j)
      end do
    end do

    depth = 0
    sums = 0
    do low = n - 8, -6, -8
      ! From each node's gap to its distance from the interface.
      reach = gap(1, low:low + 7)
      reach(0) = reach(0) + reach(1)
      reach(2) = reach(2) + reach(3)
      reach(4) = reach(4) + reach(5)
      reach(6) = reach(6) + reach(7)
      reach(0:1) = reach(0:1) + reach(2)
      reach(4:5) = reach(4:5) + reach(6)
      reach(0:3) = reach(0:3) + reach(4)
      reach = reach + depth(1)
      depth = reach(0)
      !$omp simd
      do m = 0, 7
        j = low + m
        upper = conductance(1, j)
        lower = (u_b(1, j - 1) + u_b(1, j))*table(j - 1, face)
        factor = 2*table(j, inside)/(theta_mass(1)*table(j, cell) + (upper + lower))
        above = theta_b(1, j + 1) - theta(1, j)
        below = theta_b(1, j - 1) - theta(1, j)
        rise = factor*(upper*above + lower*below)
        slope(1, j) = factor*(table(j, half_omega)*(above - below))
        theta(1, j) = theta(1, j) + rise
        sums(m, warmth) = sums(m, warmth) + table(j, weight)*theta(1, j)
        sums(m, warmth_slope) = sums(m, warmth_slope) + table(j, weight)*slope(1, j)
        sums(m, convection) = sums(m, convection) + table(j, cell)*rise*reach(m)
        sums(m, convection_slope) = sums(m, convection_slope) + (upper + lower)*slope(1, j)*reach(m)
      end do
    end do
    halves = sums(0:3, :) + sums(4:7, :)
    total(1, :) = (halves(0, :) + halves(2, :)) + (halves(1, :) + halves(3, :))
  end subroutine sweep_energy
end module tuned_energy
