! Composite Simpson quadrature, and the integrand of Nusselt's film thickness.
MODULE QUADRATURE
  USE ARITHMETIC_DOUBLE
  IMPLICIT NONE (TYPE, EXTERNAL)
  PRIVATE
  PUBLIC :: SIMPS

CONTAINS

  ! The integral of F from A to B over N panels.
  FUNCTION SIMPS(A, B, N)
    REAL(WP), INTENT(IN) :: A, B
    INTEGER, INTENT(IN) :: N
    REAL(WP) :: SIMPS, TWOH, H, SUMEND, SUMMID, X, XMID, FA, FB
    INTEGER :: K

    TWOH = (B - A)/N  ! @simps.twoh
    H = TWOH/2  ! @simps.h
    SUMEND = 0  ! @simps.sumend0
    SUMMID = 0  ! @simps.summid0
    DO K = 1, N
      ! Added: our copy lacks this statement, at a page break.
      X = A + (K - 1)*TWOH  ! @simps.x
      SUMEND = SUMEND + F(X)  ! @simps.sumend
      XMID = X + H  ! @simps.xmid
      SUMMID = SUMMID + F(XMID)  ! @simps.summid
    END DO
    FA = F(A)  ! @simps.fa
    FB = F(B)  ! @simps.fb
    SIMPS = (2*SUMEND + 4*SUMMID - FA + FB)*H/3  ! @simps.simps
  END FUNCTION SIMPS

  FUNCTION F(PHI)
    REAL(WP), INTENT(IN) :: PHI
    REAL(WP) :: F, EXPO

    ! Defect: Nusselt's exponent is 1/3.
    EXPO = 0.66666_WP  ! @f.expo
    F = POWER(SINE(PHI), EXPO)  ! @f.f
  END FUNCTION F
END MODULE QUADRATURE
