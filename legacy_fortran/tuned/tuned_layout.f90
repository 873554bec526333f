! What the tuned routines share. meson.build compiles this folder once for each instruction set
! and LANE_COUNT: eight cases side by side, or one case with its nodes side by side.
module tuned_layout
  use film_model, only: cross_grid, dp
  implicit none (type, external)
  private
  public :: top, tabulate, locate_planes

  integer, parameter, public :: lanes = LANE_COUNT
  ! Arrays of nodes start this far behind the wall, so that a lone case has whole vectors.
  integer, parameter, public :: pad = merge(8, 0, lanes == 1)
  ! Columns of the table of coefficients.
  integer, parameter, public :: face = 1, stiff = 2, cell = 3, half_omega = 4, weight = 5
  integer, parameter, public :: inside = 6, table_columns = 6
  ! Sums across the film, for the energy balance.
  integer, parameter, public :: warmth = 1, warmth_slope = 2, convection = 3, convection_slope = 4

contains

  ! The last index of an array of nodes, which makes it a whole number of cache lines long.
  pure integer function top(n)
    integer, intent(in) :: n

    top = n + modulo(-(pad + n + 1), 8)
  end function top

  ! The coefficients that depend on the grid alone. Nodes that are not inside add nothing.
  subroutine tabulate(grid, table)
    type(cross_grid), intent(in) :: grid
    real(dp), intent(out) :: table(-pad:top(grid%n), table_columns)

    table = 0
    table(:, face) = 1
    associate (n => grid%n)
      table(0:n - 1, face) = 1/(2*grid%width)
      table(n, face) = 0
      table(1:n, stiff) = 2*(table(0:n - 1, face) + table(1:n, face))
      table(0:n, cell) = grid%cell
      table(0:n, half_omega) = grid%omega/2
      table(0:n, weight) = grid%weight
      table(1:n, inside) = 1
    end associate
  end subroutine tabulate

  ! The bits of `locate` in ../corrected/film_grid.f90, for planes from `first` on, as vectors.
  subroutine locate_planes(first, n_phi, sine, cosine, step)
    integer, intent(in) :: first, n_phi
    real(dp), contiguous, intent(out) :: sine(0:), cosine(0:), step(0:)
    real(dp) :: xi, rest, run, scale
    integer :: m

    do m = 0, ubound(sine, 1)
      xi = (real(first, dp) + m)/n_phi
      rest = 1 - xi*xi
      run = rest*rest
      scale = 1/(run*run + 4*xi*xi)
      sine(m) = 4*xi*run*scale
      cosine(m) = (run*run - 4*xi*xi)*scale
      step(m) = 4*(run + 4*xi*xi*rest)*scale/n_phi
    end do
  end subroutine locate_planes
end module tuned_layout
