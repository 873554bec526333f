! The film and the vapour's boundary layer as one flow, for the two-phase shear law.
! docs/dufort-frankel.md gives the scales and the scheme.
!
!   momentum  inertia*(u du/dphi + v du/dy) = force + d2u/dy2, in both layers
!   energy    jakob*(u dtheta/dphi + v dtheta/dy) = d2theta/dy2, in the film
!   balance   dpsi/dphi = dtheta/dy at the interface
!
! The march goes in t = tan(phi/4), whose sine and cosine are rational. The unknowns are
! w = u/(4t) and f = psi/(4t), which stay finite at the top of the tube.
module layers_model
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none (type, external)
  private
  public :: dp, layer_groups, layer_mesh, layer_plane, layer_setting, layer_moves
  public :: attached, film_separated, vapour_separated, no_start, stalled

  integer, parameter :: attached = 0, film_separated = 1, vapour_separated = 2
  integer, parameter :: no_start = 3, stalled = 4

  type :: layer_groups
    real(dp) :: inertia  ! k dT/(mu h_fg)
    real(dp) :: jakob  ! cp dT/h_fg
    real(dp) :: gravity, pressure  ! the film's force is sin(phi)*(gravity + pressure*cos(phi))
    real(dp) :: stream  ! u = stream*sin(phi) outside the vapour's layer
    real(dp) :: suction  ! sqrt(inertia*rho_l*mu_l/(rho_v*mu_v))
  end type layer_groups

  ! Nodes 0 (wall), n (interface) and top (stream). Interval j lies below node j. The vapour's
  ! density and viscosity are in its intervals' mass and conductance, so one equation serves
  ! both layers and the interface.
  type :: layer_mesh
    integer :: n, top
    real(dp), allocatable :: height(:)  ! in the vapour, at the top of the tube
    real(dp), allocatable :: follow(:)  ! from 0 to 1: how far it then grows with the stream's lines
    real(dp), allocatable :: mass(:)  ! density times half the height
    real(dp), allocatable :: conductance(:)  ! viscosity over height
  end type layer_mesh

  ! Both layers at one angle.
  type :: layer_plane
    real(dp) :: t
    real(dp) :: d  ! the film's thickness
    real(dp) :: flux  ! dtheta/dy at the wall
    real(dp) :: grip  ! dw/dy there: zero where the film separates
    real(dp), allocatable :: w(:), f(:), theta(:)
  end type layer_plane

  ! What the angle and the earlier planes impose on a plane. For any unknown x,
  ! d(4t x)/dphi = pace*x + lead*(x - past_x).
  type :: layer_setting
    real(dp) :: pace, lead
    real(dp) :: film_force, vapour_force
    real(dp), allocatable :: past_square(:)  ! of w
    real(dp), allocatable :: past_f(:), past_theta(:)
  end type layer_setting

  ! Newton's corrections: dw if the thickness stays, plus w_by_d times its relative change.
  type :: layer_moves
    real(dp), allocatable :: dw(:), w_by_d(:), df(:), f_by_d(:), dtheta(:), theta_by_d(:)
    real(dp), allocatable :: ratio(:)  ! of a node's correction to that of the node above
    real(dp), allocatable :: f_by_w(:)  ! of a node's two corrections
  end type layer_moves
end module layers_model
