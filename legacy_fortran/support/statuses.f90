! What the 1991 routines return where the original would have stopped or trapped.
MODULE STATUSES
  IMPLICIT NONE (TYPE, EXTERNAL)
  PRIVATE

  INTEGER, PARAMETER, PUBLIC :: OK = 0
  INTEGER, PARAMETER, PUBLIC :: OVERFLOW = 1, DIVISION_BY_ZERO = 2, INVALID_OPERAND = 3  ! VAX
  INTEGER, PARAMETER, PUBLIC :: NOT_FINITE = 4  ! IEEE, for any of those three
  INTEGER, PARAMETER, PUBLIC :: NEGATIVE_DISCRIMINANT = 5, SECANT_DIVERGED = 6
  INTEGER, PARAMETER, PUBLIC :: ENDLESS_SEARCH = 7, BAD_CALL = 8

  CHARACTER(LEN=*), PARAMETER, PUBLIC :: CAUSES(ENDLESS_SEARCH) = [CHARACTER(LEN=64) :: &
    "floating overflow", &
    "floating division by zero", &
    "a real power of a negative number", &
    "overflow, division by zero or a real power of a negative number", &
    "the interface quadratic has a negative discriminant", &
    "the secant took 100 steps", &
    "the profile search would run for ever"]
END MODULE STATUSES
