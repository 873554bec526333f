"""A contract for import-linter, whose own misses a circle through a package's `__init__`.

An import that serves only annotations counts too, except in the modules of `may_name_types`.
"""

from fnmatch import fnmatch
from graphlib import CycleError, TopologicalSorter

from grimp import ImportGraph, build_graph
from importlinter import Contract, ContractCheck, fields, output


class NoCircles(Contract):
    may_name_types = fields.ListField(subfield=fields.StringField())

    def check(self, graph: ImportGraph, verbose: bool, **_: object) -> ContractCheck:
        typed = build_graph(*self.session_options["root_packages"], cache_dir=None)
        excused, imports = self.contract_options["may_name_types"], {}
        for name in typed.modules:
            counted = graph if any(fnmatch(name, pattern) for pattern in excused) else typed
            imports[name] = counted.find_modules_directly_imported_by(name)
        try:
            TopologicalSorter(imports).prepare()
        except CycleError as error:
            return ContractCheck(kept=False, metadata={"circle": error.args[1]})
        return ContractCheck(kept=True)

    def render_broken_contract(self, check: ContractCheck) -> None:
        output.print_error(" imports ".join(reversed(check.metadata["circle"])))
