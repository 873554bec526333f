C     TEMPERATURES ALONG A COOLING FIN, AND THE HEAT THAT IT GIVES OFF
      PROGRAM FIN
      PARAMETER (N = 11)
      DIMENSION T(N)
      DATA XL, COND, H, THICK /0.05, 200.0, 25.0, 0.002/
      DX = XL/(N - 1)
      CALL TEMPS(N, 2.0*H*DX**2/(COND*THICK), 100.0, 20.0, T)
      WRITE (6, 10) T(N), HEAT(N, T, 20.0, H, DX)
   10 FORMAT (' TIP', F8.2, ' C   HEAT', F8.2, ' W/M')
      END

      SUBROUTINE TEMPS(N, B, TBASE, TAIR, T)
      DIMENSION T(N)
      DO 10 I = 1, N
   10 T(I) = TBASE
      DO 30 ITER = 1, 400
         DO 20 I = 2, N - 1
   20    T(I) = (T(I-1) + T(I+1) + B*TAIR)/(2.0 + B)
         T(N) = (2.0*T(N-1) + B*TAIR)/(2.0 + B)
   30 CONTINUE
      END

      FUNCTION HEAT(N, T, TAIR, H, DX)
      DIMENSION T(N)
      AREA = 0.0
      DO 10 I = 1, N - 1
   10 AREA = AREA + (0.5*(T(I) + T(I+1)) - TAIR)*DX
      HEAT = 2.0*H*AREA
      END
