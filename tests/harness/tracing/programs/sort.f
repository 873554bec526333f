C     A selection sort. T serves for the swap, and then for the spread.
      DIMENSION A(6)
      COMPLEX Z
      DO 10 I = 1, 6
   10 A(I) = SIN(FLOAT(I))
      MOVES = 0
      DO 30 I = 1, 5
         K = I
         DO 20 J = I + 1, 6
   20    IF (A(J) .LT. A(K)) K = J
         IF (K .EQ. I) GO TO 30
         T = A(I)
         A(I) = A(K)
         A(K) = T
         MOVES = MOVES + 1
   30 CONTINUE
      T = A(6) - A(1)
      IF (T .GT. 1.0) T = 1.0
      Z = (1.0, 2.0)*A(1)
      END
