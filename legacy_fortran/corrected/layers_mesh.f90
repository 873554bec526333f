! The nodes across the film and the vapour, and the flow between them.
module layers_mesh
  use layers_model, only: dp, layer_groups, layer_mesh, layer_plane
  implicit none (type, external)
  private
  public :: lay_out, lift, measure

  integer, parameter :: vapour_share = 4  ! intervals in the vapour for each in the film

contains

  ! The vapour's nodes at the top of the tube, and a guess at the flow there. The scales make
  ! d and w near 1.
  subroutine lay_out(groups, n, mesh, plane)
    type(layer_groups), intent(in) :: groups
    integer, intent(in) :: n
    type(layer_mesh), intent(out) :: mesh
    type(layer_plane), intent(out) :: plane
    real(dp) :: thickness, s, z, below
    integer :: j, top

    top = n + vapour_share*n
    mesh%n = n
    mesh%top = top
    allocate (mesh%height(top), mesh%follow(top), mesh%mass(top), mesh%conductance(top), &
              plane%w(0:top), plane%f(0:top), plane%theta(0:n), source=0.0_dp)
    plane%d = 1.0_dp  ! @tp.guess.d
    do j = 1, n
      plane%theta(j) = real(j, dp)/n  ! @tp.guess.theta
      plane%w(j) = plane%theta(j)  ! @tp.guess.film
    end do

    ! Suction thins the layer, and so does the speed of the stream or of the film.
    thickness = 1/sqrt(groups%suction*groups%suction + groups%stream + 1)  ! @tp.mesh.thickness
    below = 0.0_dp  ! @tp.mesh.interface
    do j = n + 1, top
      s = real(j - n, dp)/(top - n)  ! @tp.mesh.s
      z = 3*s/((1.15_dp - s)*(1.15_dp - s))  ! up to 133 thicknesses  ! @tp.mesh.z
      mesh%height(j) = thickness*(z - below)  ! @tp.mesh.height
      mesh%follow(j) = s*(s - 1.0_dp/(top - n))  ! @tp.mesh.follow
      plane%w(j) = groups%stream + (1 - groups%stream)/(1 + z + z*z*z)  ! @tp.guess.vapour
      below = z  ! @tp.mesh.below
    end do
  end subroutine lay_out

  ! The vapour's intervals at t. As the stream comes to rest its lines rise like 1/(1 - t). The
  ! outer nodes rise with them, or upwind differences would smear the vapour that is about to stop.
  subroutine lift(i, t, groups, mesh)
    integer, intent(in) :: i
    real(dp), intent(in) :: t
    type(layer_groups), intent(in) :: groups
    type(layer_mesh), intent(inout) :: mesh
    real(dp) :: rise, height
    integer :: j

    rise = 0.7_dp*t*t*t*t/(1 - t)  ! @tp.lift.rise
    do j = mesh%n + 1, mesh%top
      height = mesh%height(j)*(1 + rise*mesh%follow(j))  ! @tp.lift.height
      mesh%mass(j) = 0.5_dp/groups%suction*height  ! @tp.lift.mass
      mesh%conductance(j) = groups%inertia/groups%suction/height  ! @tp.lift.conductance
    end do
  end subroutine lift

  ! The film's intervals for the plane's thickness, and the flow below each node.
  subroutine measure(i, k, mesh, plane)
    integer, intent(in) :: i, k
    type(layer_mesh), intent(inout) :: mesh
    type(layer_plane), intent(inout) :: plane
    integer :: j

    do j = 1, mesh%n
      mesh%mass(j) = plane%d/(2*mesh%n)  ! @tp.measure.mass
      mesh%conductance(j) = mesh%n/plane%d  ! @tp.measure.conductance
    end do
    do j = 1, mesh%top
      plane%f(j) = plane%f(j - 1) + mesh%mass(j)*(plane%w(j - 1) + plane%w(j))  ! @tp.measure.f
    end do
  end subroutine measure
end module layers_mesh
