! The temperature along a cooling fin, by Gauss-Seidel sweeps. It writes a log and a table.
program fin
   implicit none
   integer, parameter :: dp = kind(1d0), n = 8
   real(dp), parameter :: m = 2, h = 1.0_dp/n
   real(dp) :: t(0:n), seconds
   integer :: i, sweep, unit

   t = 1
   do sweep = 1, 500
      do i = 1, n - 1
         t(i) = (t(i - 1) + t(i + 1))/(2 + (m*h)**2)
      end do
      t(n) = 2*t(n - 1)/(2 + (m*h)**2)
   end do

   open (newunit=unit, file='profile.dat', status='replace')
   write (unit, '(a6, a20)') 'x', 'T'
   write (unit, '(f6.3, es20.12)') (i*h, t(i), i=0, n)
   close (unit)

   call cpu_time(seconds)
   open (newunit=unit, file='fin.log', status='replace')
   write (unit, '(a, i0)') 'Intervals = ', n
   write (unit, '(a, f14.12)') 'Efficiency = ', h*(sum(t) - (t(0) + t(n))/2)
   write (unit, '(a, f9.6, a)') 'Elapsed = ', seconds, ' s'
   close (unit)
end program fin
