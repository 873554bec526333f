C     ROUTINES IN THE OLD STYLE, WITH NO INTENTS, AND A MAIN PROGRAM.
      PROGRAM DEMO
      CALL NOWHERE
      END
      SUBROUTINE AXPY(N, A, X, Y)
      IMPLICIT REAL*8 (A-H, O-Z)
      DIMENSION X(N), Y(N)
      DO 10 I = 1, N
   10 Y(I) = Y(I) + A*X(I)
      END
      SUBROUTINE CORNER(A, LDA, I, J, V)
      REAL A(LDA, *)
      V = A(I, J)
      END
      SUBROUTINE TABLE(N, T, P)
      PARAMETER (M = 2, MM = M + 1)
      INTEGER*2 T(0:N, MM)
      REAL*8 P(MAX(1, N*(N + 1)/2))
      T(N, 1) = 7
      END
      SUBROUTINE FILL(N, A)
      DIMENSION A(1)
      DO 10 I = 1, N
   10 A(I) = I
      END
      COMPLEX*16 FUNCTION TURN(Z, BACK)
      COMPLEX Z
      LOGICAL BACK
      TURN = Z*(0, 1)
      IF (BACK) TURN = -TURN
      BACK = .NOT. BACK
      END
      FUNCTION THIRD(X)
      THIRD = X/3
      END
      CHARACTER*6 FUNCTION GREET(WHO, WORDS, LEN, KIND)
      CHARACTER WHO*(*), WORDS(LEN)*4
      GREET = 'HI ' // WHO(1:2)
      WORDS(LEN) = WHO
      KIND = INDEX(WORDS(1), ' ')
      END
      FUNCTION TWICE(F, LAMBDA)
      REAL LAMBDA
      TWICE = F(F(LAMBDA))
      END
      SUBROUTINE SETUP(K)
      COMMON /SIZES/ W(2), N
      N = K
      END
      SUBROUTINE SIZED(A)
      COMMON /SIZES/ W(2), N
      DIMENSION A(N)
      END
      SUBROUTINE COUNT(K)
      SAVE N
      DATA N /0/
      N = N + 1
      K = N
      RETURN
      ENTRY RESET(L)
      N = L
      END
      SUBROUTINE CHOOSE(X, *)
      RETURN 1
      END
      SUBROUTINE NEEDY(X)
      CALL ABSENT(X)
      END
      SUBROUTINE TROUBLE(K)
      IF (K .EQ. 0) PRINT *, 'HELLO', CHAR(27), '[2J'
      IF (K .EQ. 1) PRINT *, 'BAD INPUT', CHAR(27)
      IF (K .EQ. 1) STOP
      IF (K .EQ. 2) STOP 3
      IF (K .EQ. 3) CALL CRASH(K)
      IF (K .EQ. 4) READ *, X
      IF (K .EQ. 5) WRITE (8, *) 'KEPT'
      IF (K .EQ. 8) OPEN (9, FILE='looping')
   10 IF (K .EQ. 6) PRINT '(A)', REPEAT('MORE', 9999)
      IF (K .GE. 6) GO TO 10
      END
      SUBROUTINE CRASH(K)
      INTEGER, POINTER, VOLATILE :: P
      NULLIFY (P)
      P = K
      END
