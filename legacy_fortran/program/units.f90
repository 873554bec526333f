! The command line, and the files FOR001.DAT to FOR005.DAT, as the VAX named its units 1 to 5.
module units
  use, intrinsic :: iso_fortran_env, only: error_unit, real64
  use decimals, only: print_on_micro, print_on_vax, read_exactly, read_in_24_bits, read_on_micro, &
                      seven_digits, three_decimals
  implicit none (type, external)
  private
  public :: read_command_line, refuse, copy_of, create_units, write_record, read_start_table

  character(len=*), parameter :: usage = &
    "usage: condensation [--edition tables|listing] [--force] [--march-only] [NAMELIST]"
  integer, parameter :: record_width = 80

  integer :: opened(5)  ! today's unit 5 is the keyboard, so the numbers of 1991 cannot be used

contains

  subroutine refuse(cause)
    character(len=*), intent(in) :: cause

    write (error_unit, "(2a)") "condensation: ", trim(cause)
    flush (error_unit)
    stop 2
  end subroutine refuse

  subroutine read_command_line(edition, input, force, march_only)
    character(len=:), allocatable, intent(out) :: edition, input
    logical, intent(out) :: force, march_only
    character(len=4096) :: word
    integer :: n

    edition = "tables"
    input = ""
    force = .false.
    march_only = .false.
    n = 0
    do while (n < command_argument_count())
      n = n + 1
      call get_command_argument(n, word)
      select case (word)
      case ("--edition")
        n = n + 1
        call get_command_argument(n, word)
        edition = trim(word)
        if (edition /= "tables" .and. edition /= "listing") call refuse(usage)
      case ("--force")
        force = .true.
      case ("--march-only")
        march_only = .true.
      case ("--help", "-h")
        write (*, "(a)") usage
        stop
      case default
        if (word(1:1) == "-" .or. input /= "") call refuse(usage)
        input = trim(word)
      end select
    end do
  end subroutine read_command_line

  ! A scratch unit with the lines of a file. gfortran refuses a namelist whose last line has no end.
  integer function copy_of(path) result(copy)
    character(len=*), intent(in) :: path
    character(len=4096) :: line
    character(len=200) :: message
    integer :: failure, file

    open (newunit=file, file=path, status="old", action="read", iostat=failure, iomsg=message)
    if (failure /= 0) call refuse(message)
    open (newunit=copy, status="scratch", action="readwrite", iostat=failure, iomsg=message)
    do while (failure == 0)
      read (file, "(a)", iostat=failure, iomsg=message) line
      if (failure /= 0) exit
      if (len_trim(line) == len(line)) call refuse(path//": a line is too long")
      write (copy, "(a)") trim(line)
    end do
    if (failure > 0) call refuse(path//": "//message)
    close (file)
    rewind (copy)
  end function copy_of

  character(len=10) function file_of(unit)
    integer, intent(in) :: unit

    write (file_of, "('FOR', i3.3, '.DAT')") unit
  end function file_of

  ! Empties all of NUMBERS at once, so that no older file passes for one of this run.
  subroutine create_units(numbers, force)
    integer, intent(in) :: numbers(:)
    logical, intent(in) :: force
    character(len=200) :: message
    integer :: failure, n
    logical :: exists

    do n = 1, size(numbers)
      inquire (file=file_of(numbers(n)), exist=exists)
      if (exists .and. .not. force) call refuse(file_of(numbers(n))//" exists: --force replaces it")
    end do
    do n = 1, size(numbers)
      open (newunit=opened(numbers(n)), file=file_of(numbers(n)), status="replace", &
            action="write", iostat=failure, iomsg=message)
      if (failure /= 0) call refuse(message)
    end do
  end subroutine create_units

  ! What WRITE(UNIT,*) TEXT, VALUES, NUMBER gave in 1991. Today's list-directed output differs.
  subroutine write_record(unit, values, text, number, on_micro)
    integer, intent(in) :: unit
    real(real64), intent(in) :: values(:)
    character(len=*), intent(in), optional :: text
    integer, intent(in), optional :: number
    logical, intent(in), optional :: on_micro
    character(len=:), allocatable :: field, line
    character(len=12) :: whole
    integer :: n

    line = " "
    if (present(text)) line = line//text
    do n = 1, size(values)
      field = print_on_vax(values(n))
      if (present(on_micro)) then
        if (on_micro) field = print_on_micro(values(n))
      end if
      if (len(line) + len(field) > record_width) then
        write (opened(unit), "(a)") line
        line = " "
      end if
      line = line//field
    end do
    if (present(number)) then
      write (whole, "(i12)") number
      line = line//whole
    end if
    write (opened(unit), "(a)") line
  end subroutine write_record

  ! The march knows a start plane only as printed: the first rows of u, T and y on UNIT.
  subroutine read_start_table(unit, edition, arithmetic, rows)
    integer, intent(in) :: unit
    character(len=*), intent(in) :: edition, arithmetic
    real(real64), intent(out) :: rows(:, :)  ! node, column
    character(len=400) :: line, texts(3)
    character(len=200) :: message
    integer :: column, failure, file, j

    inquire (file=file_of(unit), number=file)
    if (file /= -1) close (file)
    open (newunit=file, file=file_of(unit), status="old", action="read", iostat=failure, &
          iomsg=message)
    if (failure /= 0) call refuse(message)
    do j = 1, size(rows, 1)
      rows(j, :) = huge(rows)
      read (file, "(a)", iostat=failure) line
      if (failure == 0) read (line, *, iostat=failure) texts
      if (failure == 0) read (line, *, iostat=failure) rows(j, :)
      if (failure /= 0 .or. verify(line, " +-.0123456789E") > 0 &
          .or. .not. all(abs(rows(j, :)) < huge(rows))) then
        write (message, "(2a, i0, a)") file_of(unit), ", line ", j, ": expected u, T and y"
        call refuse(message)
      end if
      ! Inferred from the march tables: plane A was copied with fewer digits.
      if (unit == 1 .and. edition == "tables") then
        if (arithmetic == "micro") texts(1) = seven_digits(texts(1))
        texts(2) = three_decimals(texts(2))
      end if
      do column = 1, 3
        if (arithmetic == "micro") then
          rows(j, column) = read_on_micro(texts(column))
        else if (edition == "tables" .and. arithmetic /= "double") then
          rows(j, column) = read_in_24_bits(texts(column))
        else
          rows(j, column) = read_exactly(texts(column))
        end if
      end do
    end do
    close (file)
  end subroutine read_start_table
end module units
