C     Old habits that a careless recording would change.
      PROGRAM OLD
      EXTERNAL SUM, SQRT
      CHARACTER*4 NAME, LABEL
      DIMENSION A(3,2), MAXVAL(2)
      INTEGER ABS
      DATA A /1.,2.,3.,4.,5.,6./, MAXVAL /7, 8/
      DIM(P,Q) = P + 10.*Q
      S = SUM(A(1,2),3) + SQRT(4.) + DIM(1.,2.) + MAXVAL(2)
      ABS = 3
      PRINT *, S, SUM(A,2), SQRT(S), ABS, NAME(2), DIM(S,S)
      DO 30 I = -1, 1
      IF (I*S) 10, 20, 30
   10 S = S + 1.
   20 IF (I + 1) 30, 25, 30
   25 S = -S
   30 PRINT *, S
      CALL SETUP(2.*S)
      CALL APPLY(S + 1., Y)
      CALL CHOOSE(Y - 1., *40)
      Y = 0.
   40 GO TO (50, 60), ABS - 1
   50 Y = 1.
   60 ASSIGN 70 TO K
      LABEL = NAME(1)
      WRITE (6,K) Y, LABEL, TWICE(Y), THRICE(Y)
   70 FORMAT (F12.2, 4H AND, A5, 2F12.2)
      END
      FUNCTION SUM(X,N)
      DIMENSION X(N)
      SUM = 0.
      DO 10 I = 1, N
   10 SUM = SUM + X(I)
      END
      FUNCTION SQRT(X)
      SQRT = -X
      END
      CHARACTER*4 FUNCTION NAME(I)
      WRITE (NAME,'(I4)') 2*I
      END
      SUBROUTINE SETUP(X)
      SAVE FACTOR
      PARAMETER (HALF = 0.5)
      FACTOR = HALF*X
      RETURN
      ENTRY APPLY(X,Y)
      Y = FACTOR*X*HALF
      END
      SUBROUTINE CHOOSE(X,*)
      IF (X .GT. 0.) RETURN 1
      END
      FUNCTION TWICE(X)
      TWICE = 2.*X
      RETURN
      ENTRY THRICE(X)
      THRICE = 3.*X
      END
