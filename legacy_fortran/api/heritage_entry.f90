! Unpacks doubles for one 1991 routine, calls it and packs its answer. It does no arithmetic.
! pycond.heritage.routines names the items of N, X and ANSWER.
MODULE HERITAGE_ENTRY
  USE, INTRINSIC :: ISO_FORTRAN_ENV, ONLY: REAL64
  USE ARITHMETIC_DOUBLE
  USE DUFORT_FRANKEL_1991, ONLY: STEP
  USE ENERGY_TERMS, ONLY: GRADIENT, INTF
  USE FILM_SURFACE, ONLY: QUADRATIC
  USE LISTING_EDITION, ONLY: LISTING
  USE MARCH_SETUP, ONLY: SETUP
  USE QUADRATURE, ONLY: SIMPS
  USE SECANT_1991, ONLY: SECANT
  USE START_PLANES, ONLY: ANGLES, START
  USE START_PROFILE, ONLY: PROFILE
  USE STATUSES, ONLY: BAD_CALL, OK
  USE TABLES_EDITION, ONLY: TABLES
  IMPLICIT NONE (TYPE, EXTERNAL)
  PRIVATE
  PUBLIC :: ENTER

  ! Per-plane values stand in row 1 of the last two layers.
  INTEGER, PARAMETER :: U = 1, T = 2, Y = 3, PSI = 4, NUSSELT = 5

CONTAINS

  SUBROUTINE ENTER(ROUTINE, N, GIVEN, PLANES, ANSWER, LAST, STATUS)
    CHARACTER(LEN=*), INTENT(IN) :: ROUTINE
    INTEGER, INTENT(IN) :: N  ! panels, the divisor of PI, or the plane
    REAL(REAL64), INTENT(IN) :: GIVEN(:)  ! 20 scalars, padded
    REAL(REAL64), INTENT(INOUT) :: PLANES(:, :, :)  ! node, plane, layer
    REAL(REAL64), INTENT(INOUT) :: ANSWER(:)  ! 6 scalars, padded
    INTEGER, INTENT(OUT) :: LAST, STATUS
    REAL(WP), ALLOCATABLE :: P(:, :, :)
    REAL(WP) :: X(20), A(6)
    INTEGER :: J, FAILURE

    LAST = 3
    STATUS = BAD_CALL
    IF (SIZE(GIVEN) /= SIZE(X) .OR. SIZE(ANSWER) /= SIZE(A) .OR. N < 1) RETURN
    IF (ANY(SHAPE(PLANES) < [4, 4, NUSSELT])) RETURN
    IF (ANY(ROUTINE == ["step    ", "intf    ", "gradient", "secant  "])) THEN
      IF (N < 3 .OR. N > SIZE(PLANES, 2)) RETURN
    END IF
    ALLOCATE (P(SIZE(PLANES, 1), SIZE(PLANES, 2), SIZE(PLANES, 3)), STAT=FAILURE)
    IF (FAILURE /= 0) RETURN
    P(:, :, :) = ROUNDED(PLANES)
    X = ROUNDED(GIVEN)
    A = 0

    SELECT CASE (ROUTINE)
    CASE ("simps")
      A(1) = SIMPS(X(1), X(2), N)
      CALL CHECK(A(1:1), STATUS)
    CASE ("angles")
      CALL ANGLES(X(1), N, A(1), A(2))
      CALL CHECK(A(1:2), STATUS)
    CASE ("setup")
      CALL SETUP(X(1), X(2), X(3), X(4), X(5), A(1), A(2), STATUS)
    CASE ("start")
      CALL START(X(1), X(2), X(3), X(4), X(5), X(6), X(7), X(8), X(9), X(10), &
                 A(1), A(2), A(3), A(4), STATUS)
    CASE ("profile")
      CALL PROFILE(X(1), X(2), X(3), X(4), X(5), X(6), X(7), X(8), X(9), X(10), &
                   P(:, 1, U), P(:, 1, T), P(:, 1, Y), STATUS)
    CASE ("step")
      IF (N < 4) RETURN
      DO J = 2, SIZE(P, 1) - 1
        CALL STEP(N, J, X(1), X(2), X(3), X(4), X(5), X(6), X(7), X(8), X(9), X(10), X(11), &
                  X(12), X(13), P(:, 2, U), P(:, 2, T), P(:, 3, U), P(:, 3, T), &
                  P(:, N, U), P(:, N, T), P(:, N, Y), STATUS)
        IF (STATUS /= OK) EXIT
      END DO
    CASE ("quadratic")
      CALL QUADRATIC(N, X(1), X(2), X(3), X(4), X(5), X(6), X(7), X(8), X(9), A(1), STATUS)
    CASE ("intf")
      DO J = 4, SIZE(P, 1), 2
        CALL INTF(N, J, X(1), X(2), X(3), P(:, :, U), P(:, :, T), P(:, :, Y), A(1), STATUS)
        IF (STATUS /= OK) EXIT
      END DO
    CASE ("gradient")
      CALL GRADIENT(N, X(1), P(:, :, T), P(:, :, Y), A(1), A(2), STATUS)
    CASE ("secant")
      CALL SECANT(N, X(1), X(2), X(3), X(4), X(5), X(6), X(7), P(1, :, PSI), STATUS)
    CASE ("listing")
      CALL LISTING(X(1), X(2), X(3), X(4), X(5), X(6), X(7), X(8), X(9), X(10), X(11), X(12), &
                   X(13), X(14), X(15), X(16), X(17), P(:, :, U), P(:, :, T), P(:, :, Y), &
                   P(1, :, PSI), P(1, :, NUSSELT), LAST, STATUS)
    CASE ("tables")
      CALL TABLES(X(1), X(2), X(3), X(4), X(5), X(6), X(7), X(8), X(9), X(10), X(11), X(12), &
                  X(13), X(14), P(:, :, U), P(:, :, T), P(:, :, Y), P(1, :, PSI), LAST, STATUS)
    CASE DEFAULT
      RETURN
    END SELECT
    PLANES = DBLE(P)
    ANSWER = DBLE(A)
  END SUBROUTINE ENTER
END MODULE HERITAGE_ENTRY
