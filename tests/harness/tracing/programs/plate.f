C     A plate relaxes to its steady temperatures, in REAL*4.
      PROGRAM PLATE
      PARAMETER (NX = 7, NY = 5, PI = 3.14159265)
      DIMENSION T(NX,NY), TNEW(NX,NY), X(NX), ROWSUM(NX)
      DATA OMEGA /0.9/
      BUMP(S) = 100.0*SIN(PI*S)
      H = 1.0/(NX - 1)
      DO 10 I = 1, NX
      X(I) = (I - 1)*H
      DO 10 J = 1, NY
   10 T(I,J) = 0.0
      DO 20 I = 1, NX
   20 T(I,NY) = BUMP(X(I))
      DO 60 ITER = 1, 120
         DMAX = 0.0
         DO 30 J = 2, NY - 1
         DO 30 I = 2, NX - 1
            RES = T(I+1,J) + T(I-1,J) + T(I,J+1) + T(I,J-1) - 4.0*T(I,J)
            TNEW(I,J) = T(I,J) + 0.25*OMEGA*RES
            IF (ABS(RES) .GT. DMAX) DMAX = ABS(RES)
   30    CONTINUE
         DO 40 J = 2, NY - 1
         DO 40 I = 2, NX - 1
   40    T(I,J) = TNEW(I,J)
         RATE = DMAX/H**2
   60 CONTINUE
      TOTAL = 0.0
      DO 80 I = 1, NX
         ROWSUM(I) = 0.0
         DO 70 J = 1, NY
   70    ROWSUM(I) = ROWSUM(I) + T(I,J)
   80 TOTAL = TOTAL + ROWSUM(I)*H
      SKEW = (ROWSUM(2) - ROWSUM(NX-1))/TOTAL
      CURVE = BEND(0.3, 0.01)
      TINY = 1.0E-12*TOTAL
      PRINT *, TOTAL, SKEW, RATE, CURVE, TINY
      END

      FUNCTION BEND(X, H)
      BEND = (WAVE(X + H) - 2.0*WAVE(X) + WAVE(X - H))/H**2
      END

      FUNCTION WAVE(X)
      WAVE = EXP(-X)*COS(3.0*X)
      END
