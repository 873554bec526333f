! The march of the `tables` edition: the revision that printed the sixteen march tables. Where it
! departs from the listing it is inferred from those tables.
MODULE TABLES_EDITION
  USE ARITHMETIC_DOUBLE
  USE DUFORT_FRANKEL_1991, ONLY: STEP
  USE FILM_SURFACE, ONLY: SURFACE
  USE MARCH_SETUP, ONLY: SETUP
  USE START_PLANES, ONLY: ANGLES, START
  USE STATUSES, ONLY: OK
  IMPLICIT NONE (TYPE, EXTERNAL)
  PRIVATE
  PUBLIC :: TABLES

CONTAINS

  ! Planes A and B are columns 2 and 3 of U, T and Y, and never advance.
  SUBROUTINE TABLES(PI, DW, R, UINF, ROV, ROL, KL, GG, LL, NUL, TS, TW, CP, PSIFIT, &
                    U, T, Y, PSIC, LAST, STATUS)
    REAL(WP), INTENT(IN) :: PI, DW, R, UINF, ROV, ROL, KL, GG, LL, NUL, TS, TW, CP
    REAL(WP), INTENT(IN) :: PSIFIT  ! a fitted PSIB to use in place of START's, or zero
    REAL(WP), INTENT(INOUT) :: U(:, :), T(:, :), Y(:, :)  ! (Z2, Z1), zero past the start planes
    REAL(WP), INTENT(INOUT) :: PSIC(:)  ! by plane
    INTEGER, INTENT(INOUT) :: LAST  ! the last finished plane
    INTEGER, INTENT(OUT) :: STATUS
    REAL(WP) :: MUL, TETA, DX, ALPHA, PHI1, PHI2, DELTA, DELTB, PSIA, PSIB
    INTEGER :: I, J, Z2

    Z2 = SIZE(U, 1)
    CALL SETUP(PI, R, KL, ROL, CP, DX, ALPHA, STATUS)
    IF (STATUS /= OK) RETURN
    ! The flows come from another viscosity and other angles than the start profiles did.
    MUL = NUL*ROL  ! @tables.mul
    CALL ANGLES(PI, 180, PHI1, PHI2)
    CALL START(PHI1, PHI2, MUL, KL, R, TS, TW, ROL, GG, LL, DELTA, DELTB, PSIA, PSIB, STATUS)
    IF (STATUS /= OK) RETURN
    IF (DBLE(PSIFIT) > 0) THEN
      PSIB = PSIFIT  ! @tables.psifit
    END IF
    ! Defect: with TETA unset, neither gravity nor the vapour drives the film.
    TETA = 0  ! @tables.teta

    DO I = 4, SIZE(U, 2)
      ! Defect: a trial value is accepted without the energy balance.
      ! The tables show that the extrapolated flow was stored before it was scaled.
      PSIC(I) = 1.001_WP*STORED(2*PSIB - PSIA)  ! @tables.psic
      DO J = 2, Z2 - 1
        CALL STEP(I, J, TETA, DX, DW, R, UINF, ROV, ROL, GG, NUL, ALPHA, PSIA, PSIB, PSIC(I), &
                  U(:, 2), T(:, 2), U(:, 3), T(:, 3), U(:, I), T(:, I), Y(:, I), STATUS)
        IF (STATUS /= OK) RETURN
      END DO
      U(Z2, I) = 2*U(Z2 - 1, I) - U(Z2 - 2, I)  ! @tables.usurf
      CALL SURFACE(I, Z2, DW, PSIB, TS, U, T, Y, STATUS)
      IF (STATUS /= OK) RETURN
      PSIA = PSIB  ! @tables.psia
      PSIB = PSIC(I)  ! @tables.psib
      LAST = I
    END DO
  END SUBROUTINE TABLES
END MODULE TABLES_EDITION
