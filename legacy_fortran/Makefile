# The 1991 program on its own, as published. It needs gfortran and make, and no Python.
#   make                    build/condensation-vax
#   make ARITHMETIC=micro   build/condensation-micro; or single, or double
#   make tables             the 10 K tables of the thesis, digit for digit, in build/tables/
#   make -s sources         the files of the program, in the order they are compiled
FC = gfortran
FFLAGS = -O2
ARITHMETIC = vax
BUILD = build

# The statements must round as written: no fused multiply-add, and no vector library.
FAITHFUL = -ffp-contract=off -fno-tree-vectorize -ffpe-summary=none

ROUTINES = simps start profile step surface energy secant setup listing tables
COMMON = support/statuses.f90 support/micro_operations.f90
PROGRAM = $(ROUTINES:%=heritage/%.f90) program/decimals.f90 program/units.f90 program/main.f90

# The sources are written for double precision. For another arithmetic the preprocessor swaps the
# module, and the type that REAL(WP) stands for. It leaves lower-case names alone.
MODULES_double = support/arithmetic_double.f90
MODULES_single = $(MODULES_double) support/arithmetic_single.f90
MODULES_vax = support/arithmetic_vax.f90
MODULES_micro = $(MODULES_vax) support/arithmetic_micro.f90
TYPE_vax = '-DREAL(kind)=TYPE(VAX_F)'
TYPE_micro = '-DREAL(kind)=TYPE(MICRO_F)'

ifndef MODULES_$(ARITHMETIC)
$(error ARITHMETIC is vax, micro, single or double, not "$(ARITHMETIC)")
endif

UNFAITHFUL = $(filter -Ofast -ffast-math -funsafe-math% -fassociative-math -freciprocal-math \
	-ffinite-math-only -fno-signed-zeros -fdefault-% -freal-% -mfpmath=387,$(FC) $(FFLAGS))
ifneq ($(UNFAITHFUL),)
$(error $(UNFAITHFUL) would change how the program rounds)
endif

.PHONY: program tables sources clean

program: $(BUILD)/condensation-$(ARITHMETIC)

$(BUILD)/condensation-%: $(wildcard support/*) $(PROGRAM) Makefile
	mkdir -p $(BUILD)/$*
	$(FC) $(FFLAGS) $(FAITHFUL) -cpp -DARITHMETIC_DOUBLE=ARITHMETIC_$* $(TYPE_$*) -J $(BUILD)/$* \
		-o $@ $(COMMON) $(MODULES_$*) $(PROGRAM)

# As in 1991: the VAX writes the start tables, and the microcomputer marches from them.
tables: $(BUILD)/condensation-vax $(BUILD)/condensation-micro
	mkdir -p $(BUILD)/tables
	cd $(BUILD)/tables && ../condensation-vax --force > /dev/null
	cd $(BUILD)/tables && ../condensation-micro --force --march-only "$(CURDIR)/program/fitted.nml"
	cd $(BUILD)/tables && awk -f "$(CURDIR)/program/split.awk" FOR001.DAT FOR002.DAT FOR003.DAT
	@echo "The tables are in $(abspath $(BUILD))/tables, each also as a CSV file."

sources:
	@echo $(COMMON) $(MODULES_double) $(PROGRAM)

clean:
	rm -rf $(BUILD)
