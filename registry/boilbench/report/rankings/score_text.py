"""The numbers of a score as text, with no more digits than mean something."""

from boilbench.scoring.results import Score
from boilbench.support.wording import counted

_LARGEST_SHOWN = 999  # %: beyond a factor of ten, the size of an error tells nothing more


def percent(value: float | None) -> str:
    if value is None:
        return "-"
    return f"{value:z.1f}" if abs(value) < 99.95 else _whole(value)


def signed(value: float) -> str:
    """Return a bias for a sentence, such as `+50 %`."""
    if round(value) > _LARGEST_SHOWN:
        return f"more than +{_LARGEST_SHOWN} %"
    return f"{value:+z.{1 if abs(value) < 9.95 else 0}f} %"


def _whole(value: float) -> str:
    return f"{value:.0f}" if round(value) <= _LARGEST_SHOWN else f">{_LARGEST_SHOWN}"


def share(value: float | None) -> str:
    """Return a share in whole percent, never rounded to none or to all."""
    if value is None:
        return "-"
    return "<1" if 0 < value < 1 else ">99" if 99 < value < 100 else f"{value:.0f}"


def interval_text(score: Score) -> str:
    low, high = score.aad_low, score.aad_high
    if low is None or high is None:
        return "-"
    if round(high) > _LARGEST_SHOWN:
        return f">{min(round(low), _LARGEST_SHOWN)}"
    write = percent if high < 10 or high - low < 1 else _whole
    return f"{write(low)}-{write(high)}"


def ranks_text(score: Score) -> str:
    """Return the range of ranks that the paired tests leave possible."""
    if score.rank_low is None:
        return "-"
    return "-".join(map(str, dict.fromkeys((score.rank_low, score.rank_high))))


def rank_text(score: Score) -> str:
    """Return the rank with its range, or the reason why a score has no rank."""
    if not score.rank:
        return "in sample" if score.fitted else "-"
    return f"{score.rank} ({ranks_text(score)})" if score.rank_low else str(score.rank)


def in_range_text(score: Score) -> str:
    """Return the AAD within the stated range, with the share of the points that it rests on."""
    if score.n_in_range is None:
        return "-"
    if not score.n_in_range:
        return "no point"
    return f"{percent(score.aad_in_range)} ({share(100 * score.n_in_range / score.n)}%)"


def name_text(score: Score) -> str:
    """Return a correlation's id for a sentence, where no legend explains a mark."""
    marks = ["unchecked"] * score.unchecked + ["self-reported"] * bool(score.self_reported)
    return f"{score.correlation} ({', '.join(marks)})" if marks else score.correlation


def marked_name(score: Score) -> str:
    """Return a correlation's id for a table."""
    return (
        score.correlation + "*" * score.unchecked + " (self-reported)" * bool(score.self_reported)
    )


def name_with_fit(score: Score) -> str:
    """Return `marked_name` for a table in which no rank says that a score is in sample."""
    return marked_name(score) + " (in sample)" * score.fitted


def laboratories_text(number: int | None) -> str:
    return counted(number or 0, "laboratory", "laboratories")
