"""Breaks the code in small random ways, one at a time, and tells which breaks no test notices.

A mutant meets only the tests that run its line, the cheapest first, until a budget of processor
time is spent. It then counts as a survivor, though a slower test might have caught it. A survivor
is a gap in the tests, or a change that makes no difference.
"""

import argparse
import re
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from changes import AREAS, Mutation, mutations_of, shuffled_mutations
from survey import Test, build_counting, c_command, lines_with_code, survey
from workshop import COUNTING, PLAIN, PYTEST, PYTEST_PROGRAMS, Stalled, Workshop

# Another area's test must be this many times cheaper to come before one of the area's own.
FOREIGN_PENALTY = 8
# A file of C runs as one, but holds about this many tests.
TESTS_IN_C_FILE = 10
# A process that uses this many budgets of processor time is in an endless loop, and is caught.
ENDLESS_BUDGETS = 3


class Outcome(NamedTuple):
    name: str
    detail: str = ""


def in_order_of_promise(tests: list[Test], area: str) -> list[Test]:
    """The cheapest come first, but each further case of one function has to be cheaper still."""
    cases: Counter[str] = Counter()
    price = {}
    for test in sorted(tests, key=lambda test: test.cost_s):
        function = test.name.split("[")[0]
        cases[function] += 1
        is_own = re.search(AREAS[area].own_tests, test.name.split("::")[0])
        factor = 1 / TESTS_IN_C_FILE if test.is_c else 1 if is_own else FOREIGN_PENALTY
        price[test.name] = test.cost_s * cases[function] * factor
    return sorted(tests, key=lambda test: price[test.name])


def within_budget(tests: list[Test], budget_s: float) -> list[Test]:
    chosen = []
    for test in tests:
        if test.cost_s <= budget_s:
            chosen.append(test)
            budget_s -= test.cost_s
    return chosen


class Trial:
    def __init__(self, workshop: Workshop, budget_s: int):
        self.workshop = workshop
        self.budget_s = budget_s
        self.code = lines_with_code(workshop)
        self.tests = survey(workshop)

    def lines_affected(self, mutation: Mutation) -> set[int]:
        """gcov has no count for a constant outside a function, nor for every line of a statement.
        The first may matter anywhere in its file, and the second goes with its neighbours."""
        code = set(self.code.get(mutation.path, {}))
        if mutation.line in code:
            return {mutation.line}
        before = (self.workshop.tree / mutation.path).read_text().split("\n")[: mutation.line]
        braces = [line for line in before if line in ("{", "}")]
        if braces[-1:] != ["{"]:
            return code
        return {
            max((line for line in code if line < mutation.line), default=0),
            min((line for line in code if line > mutation.line), default=0),
        }

    def tests_reaching(self, mutation: Mutation) -> list[Test]:
        lines = self.lines_affected(mutation)
        return [t for t in self.tests if lines.intersection(t.lines_run.get(mutation.path, []))]

    def suspects(self, tests: list[Test], build: str) -> list[Test]:
        """Runs one file of C, or any number of pytest's cases. Gives the test that failed, or all
        of them if the log does not say which."""
        names = [test.name for test in tests]
        if tests[0].is_c:
            command = c_command(self.workshop, build, names[0])
        else:
            command = [*PYTEST, "-x", "-rfE", "--tb=line", *names]
        if self.workshop.succeeds(command, build, ENDLESS_BUDGETS * self.budget_s):
            return []
        log = self.workshop.log.read_text(errors="replace")
        if "TimeoutExpired" in log:
            raise Stalled("a test's own limit on the clock ran out")
        named = [t for t in tests if re.search(rf"^(FAILED|ERROR) {re.escape(t.name)}", log, re.M)]
        return named or tests

    def meet(self, tests: list[Test]) -> Outcome | None:
        """A failure counts only if the sound build passes the same test just afterwards."""
        programs = [tests[0].program] if tests[0].is_c else PYTEST_PROGRAMS
        if not self.workshop.make(PLAIN, programs, "CFLAGS=-O1"):
            return Outcome("no build")
        failed = self.suspects(tests, PLAIN)
        if not failed:
            return None
        if self.suspects(failed, COUNTING):
            return Outcome("IN DOUBT", f"{failed[0].name} fails with no change too")
        return Outcome("caught", failed[0].name)

    def outcome_of(self, mutation: Mutation) -> Outcome:
        reaching = self.tests_reaching(mutation)
        if not reaching:
            return Outcome("SURVIVED", "no test runs this line")
        chosen = within_budget(in_order_of_promise(reaching, mutation.area), self.budget_s)
        batches = [[test] for test in chosen if test.is_c] + [[t for t in chosen if not t.is_c]]
        path = self.workshop.tree / mutation.path
        text = path.read_text()
        try:
            path.write_text(mutation.apply(text))
            for batch in filter(None, batches):
                if outcome := self.meet(batch):
                    return outcome
        except Stalled as error:
            return Outcome("IN DOUBT", str(error)[:100])
        finally:
            path.write_text(text)
        return Outcome("SURVIVED", f"{len(chosen)} of the {len(reaching)} tests that run it")

    def run(self, mutations: list[Mutation], count: int) -> list[Outcome]:
        """A mutant that does not compile is replaced by the next."""
        outcomes: list[Outcome] = []
        for mutation in mutations:
            if len(outcomes) == count:
                break
            outcome = self.outcome_of(mutation)
            if outcome.name != "no build":
                outcomes.append(outcome)
                change = f"{mutation.old.strip()} to {mutation.new.strip()}"
                print(f"{outcome.name:9}{mutation.place}: {change} ({outcome.detail})", flush=True)
        return outcomes


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a finished build; the copy goes inside it")
    parser.add_argument("--count", type=int, default=20, help="mutations in each area (20)")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--area", action="append", choices=AREAS, help="repeatable (all)")
    parser.add_argument("--budget", type=int, default=15, help="seconds for each mutant (15)")
    parser.add_argument("--again", type=Path, help="try the survivors in this earlier output")
    return parser.parse_args()


def survivors_in(output: Path, area: str, tree: Path) -> list[Mutation]:
    places = re.findall(r"^(?:SURVIVED|IN DOUBT) (\S+):", output.read_text(), re.MULTILINE)
    return [mutation for mutation in mutations_of(area, tree) if mutation.place in places]


def main() -> None:
    arguments = parse_arguments()
    workshop = Workshop(arguments.build / "mutation")
    workshop.copy_project(arguments.build)
    build_counting(workshop)
    trial = Trial(workshop, arguments.budget)
    outcomes = {}
    for area in arguments.area or AREAS:
        if arguments.again:
            mutations = survivors_in(arguments.again, area, workshop.tree)
        else:
            mutations = shuffled_mutations(area, workshop.tree, arguments.seed)
        outcomes[area] = trial.run(mutations, arguments.count)
    outcomes["all"] = [outcome for of_area in outcomes.values() for outcome in of_area]
    for area, of_area in outcomes.items():
        print(f"{area}: {sum(each.name == 'caught' for each in of_area)} of {len(of_area)} caught")


if __name__ == "__main__":
    main()
