C     Habits of old programs.                                           SEQ00010
      IMPLICIT DOUBLE PRECISION (D), LOGICAL (L)                        SEQ00020
      INCLUDE 'old_ways.inc'
      DIMENSION A(3,2), INDEX(3), W(4), K(2)
      COMPLEX Z
      CHARACTER*8 NAME
      EQUIVALENCE (W(2), ALIAS)
      DATA K /2, 1/
      SQ(X) = X*X
      D O 10 I = 1, 3
      DO 10 J = 1, 2
      IF (I .EQ. 2) GO TO 10
      INT = I
   10 A(I,J) = SQ(I + 0.5*J)                                            SEQ00150
      DO 20 I = 1, 3
   20 IF (I .NE. 2) INDEX(I) = 4 - I
      DO 30 I = 1.5
      ALIAS = 2.5
      TOTAL = W(2) +
C     A comment between continuation lines.
     1        A(3,2)   ! and one at the end
	TAB = 1.0
	1 + 1.0
      K(K(2)) = 7
      K(NEXT()) = 9
      Z = (1.0, 2.0)*TOTAL
      LOW = TOTAL .LT. 1.0
      NAME = 'A;B!C'
      NAME(2:2) = '='
      DP = 1D0/3; NEG = 2*-3
      ASSIGN 40 TO JUMP
      GO TO JUMP
   40 IF (TOTAL) 50, 50, 60
   50 STOP 1
   60 CALL SETUP(TOTAL*2.0)
      CALL AGAIN
      WRITE (6, 70) TOTAL, SHARED, Z, K, DO30I, NAME, TAB, SQ(2.0), NEG
   70 FORMAT (11H IT'S A!B;(, 4F8.2, 2I3, F5.1, 1X, A, 2F5.1, I3)
      END
      SUBROUTINE SETUP(V)
      INCLUDE 'old_ways.inc'
      SHARED = V
      RETURN
      ENTRY AGAIN
      SHARED = SHARED + 1.0
      END
      FUNCTION NEXT()
      DATA NCALLS /1/
      NCALLS = NCALLS + 1
      NEXT = NCALLS
      END
