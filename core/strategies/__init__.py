"""The registry of strategies. A new one is a file beside these and a line here."""

from core.strategies.auto import AUTO
from core.strategies.base import Strategy
from core.strategies.bisect import BISECT
from core.strategies.deterministic import DETERMINISTIC
from core.strategies.exact import EXACT
from core.strategies.highs import HIGHS
from core.strategies.match import MATCH
from core.strategies.skip import SKIP
from core.strategies.swap import SWAP
from core.strategies.tabu import TABU
from core.strategies.trials import TRIALS
from core.strategies.window import WINDOW

STRATEGIES: dict[str, Strategy] = {
    strategy.name: strategy
    for strategy in (
        AUTO,
        EXACT,
        SWAP,
        WINDOW,
        DETERMINISTIC,
        SKIP,
        BISECT,
        TRIALS,
        TABU,
        MATCH,
        HIGHS,
    )
}
