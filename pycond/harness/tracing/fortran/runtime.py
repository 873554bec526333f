"""Writes the Fortran that a traced program calls: one generic name for every numeric type."""

from collections.abc import Iterator, Sequence
from importlib.resources import files

from pycond.harness.tracing.slots import KINDS, MOST_DIMENSIONS, Kind

# The kinds of real to try, in turn: compilers and processors differ in their extended ones.
REAL_KINDS = ((4, 8, 10, 16), (4, 8, 16), (4, 8, 10), (4, 8))

# These interfaces say "pure" of routines that are not, so that pure routines can be traced.
_INTERFACES = {
    **{
        f"pycond_{how}(code, x, extra, y)": (
            "integer(c_int), value :: code, extra; real(c_double), value :: x, y"
        )
        for how in ("operand", "value", "item")
    },
    "pycond_mark(which, site)": "integer(c_int), value :: which, site",
    "pycond_element(n, at)": "integer(c_int), value :: n; integer(8), intent(in) :: at(*)",
    "pycond_axis(n, a, b, c)": "integer(c_int), value :: n; integer(8), value :: a, b, c",
    "pycond_next()": "",
    "pycond_once(n, new)": "integer(c_int), value :: n; logical(c_bool), intent(out) :: new",
}
_INDICES = [f"i{number}" for number in range(1, MOST_DIMENSIONS + 1)]
_HELPERS = f"""
pure logical function pycond_first(site)
  integer, intent(in) :: site
  logical(c_bool) :: new
  call pycond_once(site, new)
  pycond_first = new
end function
pure subroutine pycond_enter(site)
  integer, intent(in) :: site
  call pycond_operand({KINDS}*site, 0d0, 0, 0d0)
end subroutine
pure subroutine locate({", ".join(_INDICES)})
  integer(8), intent(in), optional :: {", ".join(_INDICES)}
  integer(8) :: at({MOST_DIMENSIONS})
  integer :: n
  n = 0
""" + "".join(
    f"  if (present({index})) then; n = n + 1; at(n) = {index}; end if\n" for index in _INDICES
) + """  call pycond_element(n, at)
end subroutine
"""  # fmt: skip
# What each generic takes after the site and the value, and what it does before it writes.
_SUBROUTINES = {
    "put": ("", ""),
    "each": ("", "call pycond_next()"),
    "at": (", ".join(_INDICES), f"call locate({', '.join(_INDICES)})"),
}
# These give back their argument, so they can stand in an expression.
_FUNCTIONS = {"pass": "operand", "keep": "value", "show": "item"}


def runtime_sources(real_kinds: Sequence[int]) -> dict[str, str]:
    """By file name. They are apart so that the compiler does not see through the interfaces."""
    stream = files(__package__).joinpath("stream.f90").read_text(encoding="utf-8")
    return {
        "pycond_stream.f90": stream,
        "pycond_runtime.f90": "\n".join(_module(real_kinds)),
    }


def _module(real_kinds: Sequence[int]) -> Iterator[str]:
    types = [(name, kind) for name in ("real", "complex") for kind in real_kinds]
    types += [(name, kind) for name in ("integer", "logical") for kind in (1, 2, 4, 8)]
    indices = [(name, kind) for name, kind in types if name in ("integer", "real")]
    generics = dict.fromkeys((*_SUBROUTINES, *_FUNCTIONS, "second"), types) | {"index": indices}
    public = ", &\n".join(
        f"pycond_{name}" for name in (*generics, "mark", "axis", "first", "enter")
    )
    yield "module pycond_runtime\nuse, intrinsic :: iso_c_binding\nimplicit none\nprivate"
    # The program imports these two under other names, since it may have variables so called.
    yield f"intrinsic :: lbound, ubound\npublic :: lbound, ubound\npublic :: {public}\ninterface"
    for header, declarations in _INTERFACES.items():
        yield f"pure subroutine {header} bind(c)\nimport\n{declarations}\nend subroutine"
    yield "end interface"
    for generic, members in generics.items():
        yield f"interface pycond_{generic}"
        yield from (f"module procedure {generic}_{name}{kind}" for name, kind in members)
        yield "end interface"
    yield "contains" + _HELPERS
    for name, kind in types:
        yield from _recorders(name, kind)
    for name, kind in indices:
        yield f"elemental integer(8) function index_{name}{kind}(x) result(y)"
        yield f"{name}({kind}), intent(in) :: x\ny = int(x, 8)\nend function"
    yield "end module\n"


def _recorders(name: str, kind: int) -> Iterator[str]:
    floating = Kind.SINGLE if kind == 4 else Kind.DOUBLE
    code = {"integer": Kind.INTEGER, "logical": Kind.LOGICAL}.get(name, floating)
    double = "merge(1d0, 0d0, x)" if name == "logical" else "real(x, 8)"
    declarations = f"integer, intent(in) :: site\n{name}({kind}), intent(in) :: x"

    def write(how: str) -> str:
        second = "0, 0d0"
        if name == "complex":
            second = f"{Kind.IMAGINARY:d}, real(aimag(x), 8)"
        elif (name, kind) == ("integer", 8):  # its last 11 bits go apart, if a double is too short
            rest = "merge(ibits(x, 0, 11), 0_8, x > 2_8**53 .or. x < -2_8**53)"
            second = f"merge({Kind.IMAGINARY:d}, 0, {rest} /= 0), &\nreal({rest}, 8)"
            return f"call pycond_{how}({KINDS}*site, real(x - {rest}, 8), &\n{second})"
        return f"call pycond_{how}({KINDS}*site + {code:d}, {double}, {second})"

    for generic, (more, before) in _SUBROUTINES.items():
        yield f"elemental subroutine {generic}_{name}{kind}(site, x{more and ', '}{more})"
        yield declarations + (more and f"\ninteger(8), intent(in), optional :: {more}")
        yield f"{before}\n{write('value')}\nend subroutine"
    for generic, how in _FUNCTIONS.items():
        yield f"elemental {name}({kind}) function {generic}_{name}{kind}(site, x) result(y)"
        yield f"{declarations}\n{write(how)}\ny = x\nend function"
    # Its first argument is worked out only to be recorded.
    yield f"elemental {name}({kind}) function second_{name}{kind}(recorded, x) result(y)"
    yield f"{name}({kind}), intent(in) :: recorded, x\ny = x\nend function"
