"""An enclosed SPPM path and L-SVRP's certificate in python-flint. Both take μ = 1 as given."""

from fractions import Fraction
from typing import Any

from flint import arb, arb_mat, ctx, fmpq, fmpq_mat

from task import Answer, Stopwatch, Task, serve


def number(x: Fraction) -> Any:
    return fmpq(x.numerator, x.denominator)


def matrix(rows: list[list[Fraction]]) -> Any:
    return fmpq_mat([[number(x) for x in row] for row in rows])


def diagonal(entries: list[Any]) -> Any:
    return fmpq_mat([[x if i == j else 0 for j in range(len(entries))]
                     for i, x in enumerate(entries)])


def exact_text(x: Any) -> str:
    mantissa, exponent = x.man_exp()
    return str(int(mantissa) * Fraction(2) ** int(exponent))


def enclosed_path(task: Task) -> Answer:
    """Carries a midpoint and one radius, since the balls' own radii would grow without bound."""
    ctx.dps = 50
    gamma, d = number(task.gamma), len(task.offsets[0])
    inverses = [(diagonal([1] * d) + gamma * matrix(rows)).inv() for rows in task.matrices]
    j = [arb_mat(inverse) for inverse in inverses]
    c = [arb_mat(inverse * matrix([offset]).transpose() * -gamma)
         for inverse, offset in zip(inverses, task.offsets)]
    contraction = arb(1 / (1 + gamma))

    def advance(x: Any, radius: Any, indices: list[int]) -> tuple[Any, Any]:
        for i in indices:
            ball = j[i] * x + c[i]
            x = ball.mid()
            radius = sum(map(arb.rad, ball.entries()), radius * contraction)
        return x, radius

    x, radius = advance(arb_mat(d, 1, [1] * d), arb(0), task.indices[:task.warm_up])
    watch = Stopwatch()
    x, radius = advance(x, radius, task.indices[task.warm_up:])
    return {"seconds": watch.seconds(), "values": [exact_text(entry) for entry in x.entries()],
            "radius": exact_text(radius.upper())}


def total(terms: list[Any]) -> Any:
    """Sums in pairs, which keeps the denominators short for longest."""
    half = len(terms) // 2
    return total(terms[:half]) + total(terms[half:]) if half else terms[0]


def is_definite(a: Any) -> bool:
    """Sylvester's criterion, by elimination without fractions."""
    rows, previous = a.numer_denom()[0].tolist(), 1
    for k, pivot_row in enumerate(rows):
        pivot = pivot_row[k]
        if pivot <= 0:
            return False
        for i in range(k + 1, len(rows)):
            for j in range(i, len(rows)):
                rows[i][j] = (pivot * rows[i][j] - pivot_row[i] * pivot_row[j]) // previous
        previous = pivot
    return True


def admits(task: Task, factor: Fraction) -> str:
    """With e = (x, w), x⁺ = M_i·e, and w⁺ is x⁺ with probability p."""
    gamma, p, d = number(task.gamma), number(task.p), len(task.offsets[0])
    weight, b = gamma / p, [matrix(rows) for rows in task.matrices]
    mean = total(b) / len(b)
    grams = []
    for own in b:
        j = (diagonal([1] * d) + gamma * own).inv()
        on_w = j * (own - mean) * gamma
        m = fmpq_mat([left + right for left, right in zip(j.tolist(), on_w.tolist())])
        grams.append(m.transpose() * m)
    rho = number(factor)
    allowed = diagonal([rho] * d + [(rho - (1 - p)) * weight] * d)
    slack = allowed - total(grams) * ((1 + p * weight) / len(b))
    return "holds" if is_definite(slack) else "violated"


def certificate(task: Task) -> Answer:
    watch = Stopwatch()
    verdict = admits(task, task.factors[0])
    return {"seconds": watch.seconds(), "values": [verdict, admits(task, task.factors[1])]}


if __name__ == "__main__":
    serve({"enclosure": enclosed_path, "certificate": certificate})
