! Film condensation on a horizontal tube: a reconstruction of the main program of 1991.
! Its results are as published, and physically wrong.
!
! It computes the film on two start planes, A and B, writes their profiles to units 1 and 2, reads
! them back, and marches round the tube one degree at a time, writing to unit 3.
PROGRAM CONDENSATION
  USE, INTRINSIC :: ISO_FORTRAN_ENV, ONLY: ERROR_UNIT, REAL64
  USE ARITHMETIC_DOUBLE
  USE LISTING_EDITION, ONLY: LISTING
  USE MARCH_SETUP, ONLY: SETUP
  USE START_PLANES, ONLY: ANGLES, START
  USE START_PROFILE, ONLY: PROFILE
  USE STATUSES, ONLY: CAUSES, OK
  USE TABLES_EDITION, ONLY: TABLES
  USE UNITS, ONLY: COPY_OF, CREATE_UNITS, READ_COMMAND_LINE, READ_START_TABLE, REFUSE, WRITE_RECORD
  IMPLICIT NONE (TYPE, EXTERNAL)

  ! The inputs, in SI with temperatures in degrees Celsius. They stay doubles in every arithmetic,
  ! which is why their type is in lower case, and each is ROUNDED where a routine takes it.
  real(REAL64) :: PI, DW, R, UINF, ROV, ROL, KL, KV, GG, LL, NUL, NUV, TS, TW, CP, MUL, EPS, PSIFIT
  INTEGER :: Z1, Z2
  NAMELIST /DONNEES/ PI, Z1, DW, R, UINF, ROV, ROL, KL, KV, GG, LL, NUL, NUV, TS, TW, CP, &
    Z2, MUL, EPS, PSIFIT

  INTEGER, PARAMETER :: NO_Z2 = -HUGE(0)
  real(REAL64), PARAMETER :: NO_MUL = -HUGE(0.0_REAL64)
  CHARACTER(LEN=:), ALLOCATABLE :: EDITION, INPUT
  LOGICAL :: FORCE, MARCH_ONLY
  REAL(WP) :: PHI1, PHI2, DELTA, DELTB, PSIA, PSIB, DX, ALPHA
  INTEGER :: ROWS, STATUS

  ! The listing's values. The grid: the last plane, and the step in omega across the film.
  DATA PI/3.14159_REAL64/, Z1/180/, DW/0.04_REAL64/
  ! The tube's radius and wall temperature, and gravity.
  DATA R/0.1_REAL64/, TW/100/, GG/9.81_REAL64/
  ! The vapour: speed, density and temperature. Nothing reads KV and NUV.
  DATA UINF/2/, ROV/0.9_REAL64/, TS/110/, KV/0/, NUV/0/
  ! The liquid: density, conductivity, kinematic viscosity, specific heat and latent heat.
  DATA ROL/962/, KL/0.581_REAL64/, NUL/0.316E-6_REAL64/, CP/1000/, LL/2250000/
  ! Added: the nodes of the march, the start planes' viscosity, the secant's tolerance, and a
  ! fitted PSIB for the tables edition.
  DATA Z2/NO_Z2/, MUL/NO_MUL/, EPS/1.0E-3_REAL64/, PSIFIT/0/

  CALL READ_COMMAND_LINE(EDITION, INPUT, FORCE, MARCH_ONLY)
  CALL READ_INPUTS()
  WRITE (*, "(A)") "As published in 1991: historical results, physically wrong."
  WRITE (*, "(5A)") "Edition: ", EDITION, ". Arithmetic: ", ARITHMETIC, "."

  CALL ANGLES(ROUNDED(PI), 300, PHI1, PHI2)
  CALL START(PHI1, PHI2, ROUNDED(MUL), ROUNDED(KL), ROUNDED(R), ROUNDED(TS), ROUNDED(TW), &
             ROUNDED(ROL), ROUNDED(GG), ROUNDED(LL), DELTA, DELTB, PSIA, PSIB, STATUS)
  CALL STOP_IF_FAILED("in START")
  IF (.NOT. MARCH_ONLY) THEN
    CALL CREATE_UNITS([1, 2, 3, 4, 5], FORCE)
    CALL WRITE_RECORD(5, [DW, ROL, GG, DBLE([PHI1, DELTA, DELTB]), MUL, DBLE([PSIA, PSIB]), TS, TW])
    CALL SETUP(ROUNDED(PI), ROUNDED(R), ROUNDED(KL), ROUNDED(ROL), ROUNDED(CP), DX, ALPHA, STATUS)
    CALL STOP_IF_FAILED("in SETUP")
    CALL WRITE_RECORD(4, [DBLE([PSIB, PSIA, DX]), R, DBLE([DELTA, DELTB])])
    CALL WRITE_START_TABLE(1, PHI1, DELTA, PSIA)
    CALL WRITE_START_TABLE(2, PHI2, DELTB, PSIB)
  END IF
  CALL MARCH()

CONTAINS

  SUBROUTINE READ_INPUTS()
    CHARACTER(LEN=200) :: MESSAGE
    INTEGER :: FAILURE, FILE

    IF (INPUT /= "") THEN
      FILE = COPY_OF(INPUT)
      READ (FILE, NML=DONNEES, IOSTAT=FAILURE, IOMSG=MESSAGE)
      IF (FAILURE < 0) MESSAGE = "expected &DONNEES NAME = number, ... /"
      IF (FAILURE /= 0) CALL REFUSE(INPUT//": "//MESSAGE)
      CLOSE (FILE)
    END IF
    IF (.NOT. ALL(ABS([PI, DW, R, UINF, ROV, ROL, KL, KV, GG, LL, NUL, NUV, TS, TW, CP, MUL, EPS, &
                       PSIFIT]) <= HUGE(PI))) CALL REFUSE("every input must be a finite number")
    IF (Z1 < 4 .OR. Z1 > 180) CALL REFUSE("Z1 must be from 4 to 180")
    IF (DW < 0.005_REAL64 .OR. DW > 0.2_REAL64) CALL REFUSE("DW must be from 0.005 to 0.2")
    ROWS = NINT(1/DW) + 1
    IF (ABS(MOD(1/DW, 2.0_REAL64) - 0.5_REAL64) <= 0) ROWS = ROWS - 1  ! a tie goes to even
    IF (Z2 == NO_Z2) Z2 = ROWS - 1
    IF (Z2 < 5 .OR. Z2 > ROWS) CALL REFUSE("Z2 must be from 5 to 1/DW + 1")
    IF (MUL <= NO_MUL) MUL = NUL
  END SUBROUTINE READ_INPUTS

  SUBROUTINE WRITE_START_TABLE(UNIT, PHI, THICKNESS, PSI)
    INTEGER, INTENT(IN) :: UNIT
    REAL(WP), INTENT(IN) :: PHI, THICKNESS, PSI
    REAL(WP) :: U(ROWS), T(ROWS), Y(ROWS)
    INTEGER :: J

    U = 0
    T = 0
    Y = 0
    CALL PROFILE(ROUNDED(DW), ROUNDED(ROL), ROUNDED(GG), PHI, THICKNESS, ROUNDED(MUL), PSI, &
                 ROUNDED(TS), ROUNDED(TW), ROUNDED(TS), U, T, Y, STATUS)
    CALL STOP_IF_FAILED("in PROFILE")
    DO J = 1, ROWS
      CALL WRITE_RECORD(UNIT, DBLE([U(J), T(J), Y(J)]))
    END DO
  END SUBROUTINE WRITE_START_TABLE

  SUBROUTINE MARCH()
    LOGICAL, PARAMETER :: MICRO = ARITHMETIC == "micro"
    real(REAL64) :: TABLE(Z2, 3)
    REAL(WP) :: U(Z2, Z1), T(Z2, Z1), Y(Z2, Z1), PSI(Z1), NUSSELT(Z1)
    CHARACTER(LEN=40) :: PLACE
    INTEGER :: I, J, LAST

    U = 0
    T = 0
    Y = 0
    PSI = 0
    NUSSELT = 0
    DO I = 2, 3
      CALL READ_START_TABLE(I - 1, EDITION, ARITHMETIC, TABLE)
      U(:, I) = ROUNDED(TABLE(:, 1))
      T(:, I) = ROUNDED(TABLE(:, 2))
      Y(:, I) = ROUNDED(TABLE(:, 3))
    END DO
    IF (MARCH_ONLY) CALL CREATE_UNITS([3], FORCE)
    LAST = 3
    IF (EDITION == "tables") THEN
      CALL TABLES(ROUNDED(PI), ROUNDED(DW), ROUNDED(R), ROUNDED(UINF), ROUNDED(ROV), ROUNDED(ROL), &
                  ROUNDED(KL), ROUNDED(GG), ROUNDED(LL), ROUNDED(NUL), ROUNDED(TS), ROUNDED(TW), &
                  ROUNDED(CP), ROUNDED(PSIFIT), U, T, Y, PSI, LAST, STATUS)
    ELSE
      CALL LISTING(ROUNDED(PI), ROUNDED(DW), ROUNDED(R), ROUNDED(UINF), ROUNDED(ROV), &
                   ROUNDED(ROL), ROUNDED(KL), ROUNDED(GG), ROUNDED(LL), ROUNDED(NUL), ROUNDED(TS), &
                   ROUNDED(TW), ROUNDED(CP), ROUNDED(MUL), ROUNDED(EPS), PSIA, PSIB, &
                   U, T, Y, PSI, NUSSELT, LAST, STATUS)
    END IF

    ! Every tenth plane is printed. The listing writes a wall row and a footer on the others too.
    DO I = 4, LAST
      IF (MOD(I, 10) /= 0 .AND. EDITION == "tables") CYCLE
      CALL WRITE_RECORD(3, [0.0_REAL64, TW, 0.0_REAL64], ON_MICRO=MICRO)
      DO J = 2, MERGE(Z2, 1, MOD(I, 10) == 0)
        CALL WRITE_RECORD(3, DBLE([U(J, I), T(J, I), Y(J, I)]), ON_MICRO=MICRO)
      END DO
      CALL WRITE_RECORD(3, [DBLE(Y(Z2, I))], "*****", I, MICRO)
      IF (EDITION == "tables") CYCLE
      CALL WRITE_RECORD(3, [DBLE(NUSSELT(I))], "*****NUSSELT = *****", ON_MICRO=MICRO)
    END DO
    WRITE (PLACE, "(A, I0)") "before finishing plane ", LAST + 1
    CALL STOP_IF_FAILED(TRIM(PLACE))
    WRITE (*, "(A, I0, A)") "Finished plane ", LAST, ". The march is in FOR003.DAT."
    IF (EDITION == "tables" .AND. .NOT. MARCH_ONLY) THEN
      WRITE (*, "(A)") "The printed march took two machines. For its digits, run `make tables`."
    END IF
  END SUBROUTINE MARCH

  SUBROUTINE STOP_IF_FAILED(PLACE)
    CHARACTER(LEN=*), INTENT(IN) :: PLACE

    IF (STATUS == OK) RETURN
    WRITE (ERROR_UNIT, "(4A)") "condensation: stopped ", PLACE, ": ", TRIM(CAUSES(STATUS))
    FLUSH (ERROR_UNIT)
    STOP 1
  END SUBROUTINE STOP_IF_FAILED
END PROGRAM CONDENSATION
