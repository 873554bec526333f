! Unpacks doubles for one 1991 routine, calls it and packs its answer. It does no arithmetic.
! Scalars arrive by name, so Python need not know the order of a routine's arguments.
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

  SUBROUTINE ENTER(ROUTINE, N, NAMES, GIVEN, PLANES, ANSWER, LAST, STATUS)
    CHARACTER(LEN=*), INTENT(IN) :: ROUTINE, NAMES  ! eight characters for each name
    INTEGER, INTENT(IN) :: N  ! panels, the divisor of PI, or the plane
    REAL(REAL64), INTENT(IN) :: GIVEN(:)  ! the value of each name
    REAL(REAL64), INTENT(INOUT) :: PLANES(:, :, :)  ! node, plane, layer
    REAL(REAL64), INTENT(INOUT) :: ANSWER(:)  ! 4 scalars, padded
    INTEGER, INTENT(OUT) :: LAST, STATUS
    REAL(WP), ALLOCATABLE :: P(:, :, :)
    REAL(WP) :: A(4)
    INTEGER :: J, FAILURE

    LAST = 3
    STATUS = BAD_CALL
    IF (LEN(NAMES) /= 8*SIZE(GIVEN) .OR. SIZE(ANSWER) /= SIZE(A) .OR. N < 1) RETURN
    IF (ANY(SHAPE(PLANES) < [4, 4, NUSSELT])) RETURN
    IF (ANY(ROUTINE == ["step    ", "intf    ", "gradient", "secant  "])) THEN
      IF (N < 3 .OR. N > SIZE(PLANES, 2)) RETURN
    END IF
    ALLOCATE (P(SIZE(PLANES, 1), SIZE(PLANES, 2), SIZE(PLANES, 3)), STAT=FAILURE)
    IF (FAILURE /= 0) RETURN
    P(:, :, :) = ROUNDED(PLANES)
    A = 0

    SELECT CASE (ROUTINE)
    CASE ("simps")
      A(1) = SIMPS(X("a"), X("b"), N)
      CALL CHECK(A(1:1), STATUS)
    CASE ("angles")
      CALL ANGLES(X("pi"), N, A(1), A(2))
      CALL CHECK(A(1:2), STATUS)
    CASE ("setup")
      CALL SETUP(X("pi"), X("r"), X("kl"), X("rol"), X("cp"), A(1), A(2), STATUS)
    CASE ("start")
      CALL START(X("phi1"), X("phi2"), X("mul"), X("kl"), X("r"), X("ts"), X("tw"), X("rol"), &
                 X("gg"), X("ll"), A(1), A(2), A(3), A(4), STATUS)
    CASE ("profile")
      CALL PROFILE(X("dw"), X("rol"), X("gg"), X("phi"), X("delta"), X("mul"), X("psi"), X("ts"), &
                   X("tw"), X("tlast"), P(:, 1, U), P(:, 1, T), P(:, 1, Y), STATUS)
    CASE ("step")
      IF (N < 4) RETURN
      DO J = 2, SIZE(P, 1) - 1
        CALL STEP(N, J, X("teta"), X("dx"), X("dw"), X("r"), X("uinf"), X("rov"), X("rol"), &
                  X("gg"), X("nul"), X("alpha"), X("psia"), X("psib"), X("psic"), P(:, 2, U), &
                  P(:, 2, T), P(:, 3, U), P(:, 3, T), P(:, N, U), P(:, N, T), P(:, N, Y), STATUS)
        IF (STATUS /= OK) EXIT
      END DO
    CASE ("quadratic")
      CALL QUADRATIC(N, X("teta"), X("dx"), X("dw"), X("uinf"), X("rol"), X("mul"), X("psia"), &
                     X("psic"), X("ubelow"), A(1), STATUS)
    CASE ("intf")
      DO J = 4, SIZE(P, 1), 2
        CALL INTF(N, J, X("rol"), X("cp"), X("ts"), P(:, :, U), P(:, :, T), P(:, :, Y), &
                  A(1), STATUS)
        IF (STATUS /= OK) EXIT
      END DO
    CASE ("gradient")
      CALL GRADIENT(N, X("kl"), P(:, :, T), P(:, :, Y), A(1), A(2), STATUS)
    CASE ("secant")
      CALL SECANT(N, X("rol"), X("ll"), X("eps"), X("psib"), X("somb"), X("somc"), X("aa1b"), &
                  P(1, :, PSI), STATUS)
    CASE ("listing")
      A(1:2) = [X("psia"), X("psib")]
      CALL LISTING(X("pi"), X("dw"), X("r"), X("uinf"), X("rov"), X("rol"), X("kl"), X("gg"), &
                   X("ll"), X("nul"), X("ts"), X("tw"), X("cp"), X("mul"), X("eps"), A(1), A(2), &
                   P(:, :, U), P(:, :, T), P(:, :, Y), P(1, :, PSI), P(1, :, NUSSELT), LAST, STATUS)
    CASE ("tables")
      CALL TABLES(X("pi"), X("dw"), X("r"), X("uinf"), X("rov"), X("rol"), X("kl"), X("gg"), &
                  X("ll"), X("nul"), X("ts"), X("tw"), X("cp"), X("psifit"), &
                  P(:, :, U), P(:, :, T), P(:, :, Y), P(1, :, PSI), LAST, STATUS)
    CASE DEFAULT
      RETURN
    END SELECT
    PLANES = DBLE(P)
    ANSWER = DBLE(A)
  CONTAINS
    REAL(WP) FUNCTION X(NAME)
      CHARACTER(LEN=*), INTENT(IN) :: NAME
      INTEGER :: K

      X = ROUNDED(MAXVAL(GIVEN, [(ADJUSTL(NAMES(8*K - 7:8*K)) == NAME, K=1, SIZE(GIVEN))]))
    END FUNCTION X
  END SUBROUTINE ENTER
END MODULE HERITAGE_ENTRY
