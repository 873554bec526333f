! Wrapped for Python: the corrected DuFort-Frankel scheme, readable and tuned, and the implicit
! march of the two-phase shear law.
!
! `kernel` is -2 for the traced readable scheme, -1 for the readable one, and 0 up to
! best_kernel for the tuned one. A column of `groups` holds the five numbers of film_groups;
! one of `endings` the four of film_end. `refused` is 1 if the arguments do not fit together.
module corrected_api
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none (type, external)
  private
  public :: best_kernel, march_film, march_films, march_layers

  integer, parameter :: traced = -2, readable = -1

contains

  subroutine best_kernel(kernel)
    use tuned_dispatch, only: instruction_set
    integer, intent(out) :: kernel

    kernel = instruction_set()
  end subroutine best_kernel

  ! One case, with the flux and the y, u and theta profiles of the wanted planes that it reaches.
  subroutine march_film(kernel, groups, n_omega, n_phi, wanted, endings, flux, profiles, reached, &
                        refused)
    use film_model, only: film_plane
    integer, intent(in) :: kernel, n_omega, n_phi
    real(real64), intent(in) :: groups(:, :)
    integer, intent(in) :: wanted(:)
    real(real64), intent(inout) :: endings(:, :), flux(:), profiles(:, :, :)
    integer, intent(out) :: reached, refused
    type(film_plane), allocatable :: kept(:)
    integer :: m

    reached = 0
    refused = 1
    if (.not. fits(kernel, groups, n_omega, n_phi, endings) .or. size(groups, 2) /= 1) return
    if (size(flux) /= size(wanted) .or. any(shape(profiles) /= [n_omega + 1, 3, size(flux)])) return
    refused = 0

    allocate (kept(size(wanted)))
    call march_batch(kernel, .true., groups, n_omega, n_phi, wanted, kept, endings)
    do m = 1, size(kept)
      if (.not. allocated(kept(m)%u)) exit
      reached = m
      flux(m) = kept(m)%flux
      profiles(:, 1, m) = kept(m)%y
      profiles(:, 2, m) = kept(m)%u
      profiles(:, 3, m) = kept(m)%theta
    end do
  end subroutine march_film

  ! Many cases on one grid.
  subroutine march_films(kernel, groups, n_omega, n_phi, threads, endings, refused)
    !$ use omp_lib, only: omp_pause_hard, omp_pause_resource_all
    use film_model, only: film_plane
    use tuned_dispatch, only: lanes
    integer, intent(in) :: kernel, n_omega, n_phi, threads
    real(real64), intent(in) :: groups(:, :)
    real(real64), intent(inout) :: endings(:, :)
    integer, intent(out) :: refused
    type(film_plane) :: kept(0)
    integer :: cases, batch, team, first, last
    !$ integer :: ignored

    refused = 1
    if (.not. fits(kernel, groups, n_omega, n_phi, endings) .or. threads < 1) return
    refused = 0

    cases = size(groups, 2)
    batch = merge(lanes, 1, kernel > readable)
    team = max(1, min(threads, (cases + batch - 1)/batch))
    !$omp parallel do num_threads(team) schedule(dynamic) private(last, kept)
    do first = 1, cases, batch
      last = min(first + batch - 1, cases)
      call march_batch(kernel, .false., groups(:, first:last), n_omega, n_phi, [integer ::], &
                       kept, endings(:, first:last))
    end do
    ! A forked child would wait for ever on the idle threads that OpenMP keeps.
    !$ if (team > 1) ignored = omp_pause_resource_all(omp_pause_hard)
  end subroutine march_films

  ! One case under the two-phase law. `groups` holds the six numbers of layer_groups, and
  ! layers_march describes the rest. There is no tuned kernel.
  subroutine march_layers(kernel, groups, n_omega, n_phi, most_steps, kept, reached, gap, status, &
                          refused)
    use layers_model, only: layer_groups
    use layers_march, only: march
    use layers_march_traced, only: march_traced => march
    integer, intent(in) :: kernel, n_omega, n_phi, most_steps
    real(real64), intent(in) :: groups(:)
    real(real64), intent(inout) :: kept(:, :)
    integer, intent(out) :: reached
    real(real64), intent(out) :: gap
    integer, intent(out) :: status, refused
    type(layer_groups) :: given

    reached = 0
    gap = 0
    status = 0
    refused = 1
    if (kernel < traced .or. kernel > readable .or. size(groups) /= 6) return
    if (n_omega < 2 .or. n_omega > 1000 .or. n_phi < 2 .or. most_steps == huge(most_steps)) return
    if (size(kept, 1) /= 5 + 2*n_omega .or. size(kept, 2) < 1) return
    refused = 0

    given = layer_groups(groups(1), groups(2), groups(3), groups(4), groups(5), groups(6))
    if (kernel == traced) then
      call march_traced(given, n_omega, n_phi, most_steps, kept, reached, gap, status)
    else
      call march(given, n_omega, n_phi, most_steps, kept, reached, gap, status)
    end if
  end subroutine march_layers

  logical function fits(kernel, groups, n_omega, n_phi, endings)
    use tuned_dispatch, only: instruction_set
    integer, intent(in) :: kernel, n_omega, n_phi
    real(real64), intent(in) :: groups(:, :), endings(:, :)
    integer :: best

    best = instruction_set()
    fits = kernel >= traced .and. kernel <= best &
           .and. n_omega >= 4 .and. n_omega <= 1000 .and. n_phi >= 2 .and. n_phi < huge(n_phi) &
           .and. size(groups, 1) == 5 .and. all(shape(endings) == [4, size(groups, 2)])
  end function fits

  subroutine march_batch(kernel, alone, numbers, n_omega, n_phi, wanted, kept, endings)
    use film_model, only: film_end, film_groups, film_plane
    use film_march, only: march
    use film_march_traced, only: march_traced => march
    use tuned_dispatch, only: march_tuned
    integer, intent(in) :: kernel, n_omega, n_phi, wanted(:)
    logical, intent(in) :: alone
    real(real64), intent(in) :: numbers(:, :)
    type(film_plane), intent(out) :: kept(:)
    real(real64), intent(out) :: endings(:, :)
    type(film_groups) :: groups(size(numbers, 2))
    type(film_end) :: ends(size(numbers, 2))
    integer :: m

    do m = 1, size(groups)
      groups(m) = film_groups(numbers(1, m), numbers(2, m), numbers(3, m), numbers(4, m), &
                              numbers(5, m))
    end do
    select case (kernel)
    case (traced)
      call march_traced(groups(1), n_omega, n_phi, wanted, kept, ends(1))
    case (readable)
      call march(groups(1), n_omega, n_phi, wanted, kept, ends(1))
    case default
      call march_tuned(kernel, alone, groups, n_omega, n_phi, wanted, kept, ends)
    end select
    do m = 1, size(groups)
      endings(:, m) = [real(ends(m)%status, real64), ends(m)%position, ends(m)%psi, ends(m)%heat]
    end do
  end subroutine march_batch
end module corrected_api
