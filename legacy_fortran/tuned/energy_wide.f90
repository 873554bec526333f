! The sweep of the energy equation for a batch: each vector holds one node of every case.
module tuned_energy
  use film_model, only: dp
  use tuned_layout, only: cell, convection, convection_slope, face, half_omega, lanes, &
                          pad, table_columns, top, warmth, warmth_slope, weight
  implicit none (type, external)
  private
  public :: sweep_energy

contains

  ! Moves theta from plane a to its base on plane c, and gives its slope, each face's conductance
  ! times psi and its inverse, the depth from node 1 to the interface, and the sums.
  subroutine sweep_energy(n, table, theta_mass, u_b, theta_b, theta, conductance, gap, slope, &
                          depth, total)
    integer, intent(in) :: n
    real(dp), intent(in) :: table(-pad:top(n), table_columns), theta_mass(lanes)
    real(dp), dimension(lanes, -pad:n), intent(in) :: u_b, theta_b
    real(dp), dimension(lanes, -pad:n), intent(inout) :: theta, conductance, gap, slope
    real(dp), intent(out) :: depth(lanes), total(lanes, 4)
    real(dp) :: upper, lower, above, below, factor, rise
    integer :: j, l

    depth = 0
    total = 0
    do j = n - 1, 1, -1
      !$omp simd
      do l = 1, lanes
        upper = (u_b(l, j) + u_b(l, j + 1))*table(j, face)
        lower = (u_b(l, j - 1) + u_b(l, j))*table(j - 1, face)
        conductance(l, j) = upper
        gap(l, j) = 1/upper
        depth(l) = depth(l) + gap(l, j)
        factor = 2/(theta_mass(l)*table(j, cell) + (upper + lower))
        above = theta_b(l, j + 1) - theta(l, j)
        below = theta_b(l, j - 1) - theta(l, j)
        rise = factor*(upper*above + lower*below)
        slope(l, j) = factor*(table(j, half_omega)*(above - below))
        theta(l, j) = theta(l, j) + rise
        total(l, warmth) = total(l, warmth) + table(j, weight)*theta(l, j)
        total(l, warmth_slope) = total(l, warmth_slope) + table(j, weight)*slope(l, j)
        total(l, convection) = total(l, convection) + table(j, cell)*depth(l)*rise
        total(l, convection_slope) = total(l, convection_slope) &
                                     + (upper + lower)*depth(l)*slope(l, j)
      end do
    end do
  end subroutine sweep_energy
end module tuned_energy
