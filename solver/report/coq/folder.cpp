#include "solver/report/coq/folder.hpp"

#include "solver/report/coq/files.hpp"

namespace cnum::coq {
namespace {

constexpr const char* kMakefile = R"(
#
# `make` checks it with Coq 8.16, and prints the theorem and the axioms that it rests on. To believe
# the theorem, read three files: library/Consensus.v, the definitions; Table.v, the type; and Main.v.
# Lower.v and Upper.v hold the evidence, and take the time. `make -j2` checks them side by side.
#
# Exports can share a library that is built: make LIBRARY=../other/library

COQC ?= coqc
LIBRARY ?= library
COMPILE = $(COQC) -Q $(LIBRARY) Cnum

check: Lower.vo Upper.vo
	$(COMPILE) Main.v

Lower.vo Upper.vo: Numbers.vo
Numbers.vo: Table.vo
Table.vo: $(LIBRARY)/built

%.vo: %.v
	$(COMPILE) $<

$(LIBRARY)/built: FORCE
	@$(MAKE) --no-print-directory -C $(LIBRARY) built

clean:
	rm -f *.vo *.vok *.vos *.glob .*.aux
	$(MAKE) -C library clean

.PHONY: check clean FORCE
)";

}  // namespace

Folder folder_of(const Spec& spec, const Result& result, bool upper_is_proved,
                 const Limits& limits) {
  const Theorem theorem = theorem_of(spec, result, upper_is_proved, limits);
  if (theorem.says_nothing()) {
    return {{},
            theorem.left_out.empty()
                ? std::vector<std::string>{"no bound was proved, so none is exported"}
                : theorem.left_out};
  }
  const Subject subject{spec, theorem};
  return {{
#include "coq_library.inc"
              {"Makefile", std::string(kExportMark) + kMakefile},
              {"Table.v", table_file(subject)},
              {"Numbers.v", numbers_file(subject)},
              {"Lower.v", lower_file(subject)},
              {"Upper.v", upper_file(subject)},
              {"Main.v", main_file(subject)}},
          theorem.left_out};
}

}  // namespace cnum::coq
