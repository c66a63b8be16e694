"""Prints the rows of the benchmark's tables, each with its target."""


def heading(title: str) -> None:
    print(
        f"\n{title}\n\n| Work | lid | Baseline | Result | Must | Aim | |\n"
        "|---|--:|--:|--:|--:|--:|---|"
    )


def row(
    work: str,
    ours: str,
    baseline: str,
    result: float,
    unit: str,
    target: str,
    aim: float | None = None,
) -> None:
    """`target` is the bound to keep, such as ">= 30"."""
    sign, bound = target.split()
    direction = 1 if sign == ">=" else -1
    verdict = "met" if direction * result >= direction * float(bound) else "MISSED"
    if aim is not None and direction * result >= direction * aim:
        verdict = "aim met"
    print(
        f"| {work} | {ours} | {baseline} | {result:.3g}{unit} | {target} | {aim or ''} | "
        f"{verdict} |",
        flush=True,
    )


def speed_up(
    work: str, ours_ms: float, baseline_ms: float, must: float, aim: float | None = None
) -> None:
    row(
        work, f"{ours_ms:.4g} ms", f"{baseline_ms:.4g} ms", baseline_ms / ours_ms, " times",
        f">= {must}", aim,
    )


def slow_down(
    work: str, ours_ms: float, baseline_ms: float, must: float, aim: float | None = None
) -> None:
    row(
        work, f"{ours_ms:.4g} ms", f"{baseline_ms:.4g} ms", ours_ms / baseline_ms, "", f"<= {must}",
        aim,
    )
