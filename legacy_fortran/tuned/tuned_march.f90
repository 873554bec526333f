! The march of ../corrected/film_march.f90 with the tuned step. It shares the readable scheme's
! grid, start and verdict.
module tuned_march
  use, intrinsic :: iso_c_binding, only: c_intptr_t, c_loc
  use film_model, only: attached, cross_grid, dp, film_end, film_groups, film_plane, new_plane, &
                        no_start
  use film_grid, only: lay_out, measure
  use film_start, only: start
  use film_march, only: conclude, verdict
  use tuned_layout, only: lanes, locate_planes, pad, table_columns, tabulate, top
  use tuned_step, only: advance_lanes, lane_values
  implicit none (type, external)
  private
  public :: march_lanes, lanes

  integer(c_intptr_t), parameter :: page = 4096, cache_line = 64  ! bytes
  integer, parameter :: arrays = 7  ! u and theta on two planes, and the step's work space
  integer, parameter :: ahead = 64  ! planes located at a time

contains

  ! Keeps the `wanted` planes of the first case. Spare lanes repeat the last case.
  subroutine march_lanes(groups, n, n_phi, wanted, kept, endings)
    type(film_groups), intent(in) :: groups(:)  ! 1 to `lanes` cases
    integer, intent(in) :: n, n_phi, wanted(:)
    type(film_plane), intent(out) :: kept(:)
    type(film_end), intent(out) :: endings(:)
    real(dp), allocatable, target :: storage(:)
    real(dp), pointer, contiguous :: work(:, :, :), u(:, :, :), theta(:, :, :), table(:, :)
    real(dp), dimension(0:ahead - 1) :: sine, cosine, step
    type(cross_grid) :: grid
    type(film_plane) :: b, c
    type(lane_values) :: v
    logical :: running(lanes)
    integer :: skip, i, l, m, old, new, next, status

    ! Node n of every array begins a cache line, and so does each vector counted down from it.
    ! The arrays start on a new page, since a vector that straddles two is slow.
    allocate (storage((pad + top(n) + 1)*(lanes*arrays + table_columns) + (page + cache_line)/8), &
              source=0.0_dp)
    skip = int(modulo(-transfer(c_loc(storage), 0_c_intptr_t), page))/8 &
           + modulo(-lanes*(pad + n), 8)
    work(1:lanes, -pad:top(n), 1:arrays) => storage(skip + 1:)
    table(-pad:top(n), 1:table_columns) => storage(skip + size(work) + 1:)
    u(1:, -pad:, 0:) => work(:, :, 1:2)  ! plane i is at mod(i, 2), where it replaces plane i - 2
    theta(1:, -pad:, 0:) => work(:, :, 3:4)
    u(:, :-1, :) = 1  ! so that the padding divides by no zero
    call lay_out(n, grid)
    call tabulate(grid, table)

    running = .false.
    do l = 1, lanes
      if (l <= size(groups)) then
        call new_plane(n, b)
        call new_plane(n, c)
        call start(groups(l), grid, n_phi, b, c, running(l))
        if (.not. running(l)) call conclude(1, no_start, b, c, endings(l))
      end if
      call load(l, groups(min(l, size(groups))))
    end do
    if (.not. any(running)) return

    next = 1
    do i = 2, n_phi
      old = mod(i - 1, 2)
      new = mod(i, 2)
      b%sine = c%sine
      b%cosine = c%cosine
      b%step = c%step
      m = mod(i - 2, ahead)
      if (m == 0) call locate_planes(i, n_phi, sine, cosine, step)
      c%sine = sine(m)
      c%cosine = cosine(m)
      c%step = step(m)
      call advance_lanes(n, table, b, c, v, u(:, :, old), theta(:, :, old), u(:, :, new), &
                         theta(:, :, new), work(:, :, 5), work(:, :, 6), work(:, :, 7))
      if (next <= size(wanted)) then
        if (wanted(next) == i - 1) then
          call unload(1)
          kept(next) = b
          next = next + 1
        end if
      end if
      do l = 1, lanes
        if (.not. running(l) .or. (v%margin(l) > 0 .and. v%flux_a(l) > 0 .and. i < n_phi)) cycle
        call unload(l)
        status = verdict(b, c)
        running(l) = status == attached .and. i < n_phi
        call conclude(i, status, b, c, endings(l))
        if (.not. any(running)) return
      end do
    end do

  contains

    subroutine load(lane, given)
      integer, intent(in) :: lane
      type(film_groups), intent(in) :: given

      v%inertia(lane) = given%inertia
      v%jakob(lane) = given%jakob
      v%gravity(lane) = given%gravity
      v%pressure(lane) = given%pressure
      v%vapour(lane) = given%vapour
      v%psi_a(lane) = b%psi
      v%heat_a(lane) = b%heat
      v%psi_b(lane) = c%psi
      v%heat_b(lane) = c%heat
      v%suction(lane) = c%suction
      theta(lane, 0:n, 0) = b%theta
      theta(lane, 0:n, 1) = c%theta
      u(lane, 0:n, 1) = c%u
    end subroutine load

    ! The lane's last two planes, as the readable scheme has them.
    subroutine unload(lane)
      integer, intent(in) :: lane

      b%psi = v%psi_a(lane)
      b%heat = v%heat_a(lane)
      b%flux = v%flux_a(lane)
      b%u(:) = u(lane, 0:n, old)
      b%theta(:) = theta(lane, 0:n, old)
      call measure(i - 1, groups(lane), grid, b)
      c%psi = v%psi_b(lane)
      c%heat = v%heat_b(lane)
      c%u(:) = u(lane, 0:n, new)
      call measure(i, groups(lane), grid, c)
    end subroutine unload
  end subroutine march_lanes
end module tuned_march
